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
  const Square from = From(move);
  const Square to = To(move);
  const Piece piece = at[from];
  if (at[to] != kNoPiece) {
    Remove(Other(mover), to);
  } else if (IsEnPassant(move)) {
    Remove(Other(mover), SquareAt(FileOf(to), RankOf(from)));
  } else if (IsCastling(move)) {
    Remove(mover, SquareAt(to > from ? 7 : 0, RankOf(from)));
    Put(mover, kRook, (from + to) / 2);
  }
  Remove(mover, from);
  Put(mover, Promotion(move) == kNoPiece ? piece : Promotion(move), to);
  castling &= ~(Bit(from) | Bit(to) | (piece == kKing ? RankMask(RankFor(mover, 0)) : 0));
  EndTurn(piece == kPawn && (from ^ to) == 16 ? Bit((from + to) / 2) : 0);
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
