#include "games/chess/rules/board.h"

namespace cutnode::chess {

// Two pawns leave their squares at once, so the king is simply looked at afterwards.
Bitboard Board::EnPassantTakers(Bitboard passed) const {
  const Bitboard victim = Forward(Other(mover), passed);
  Bitboard takers = 0;
  for (const Square from : Squares{Sideways(victim) & Of(mover, kPawn)}) {
    const Bitboard after = occupied() ^ Bit(from) ^ victim ^ passed;
    if ((Attackers(King(mover), after) & theirs() & ~victim) == 0) takers |= Bit(from);
  }
  return takers;
}

[[gnu::flatten]] void Board::Play(Move move) {
  const bool leaps = at[From(move)] == kPawn && (From(move) ^ To(move)) == 16;
  MovePieces(move);
  EndTurn(leaps ? Bit((From(move) + To(move)) / 2) : 0);
}

void Board::TakeBack(Move move) {
  Put(Other(mover), at[To(move)], From(move));
  Remove(Other(mover), To(move));
  EndTurn();
}

void Board::EndTurn(Bitboard passed) {
  mover = Other(mover);
  checkers = CheckersOf(mover);
  en_passant = passed != 0 && EnPassantTakers(passed) != 0 ? passed : 0;
}

}  // namespace cutnode::chess
