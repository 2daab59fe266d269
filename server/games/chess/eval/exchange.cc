#include "games/chess/eval/exchange.h"

#include <algorithm>

namespace cutnode::chess {
namespace {

// What `color` wins by taking `prize` on `square`, or by leaving it.
int Recapture(const Board& board, Square square, Bitboard occupied, Color color, Piece prize) {
  const Bitboard attackers = board.Attackers(square, occupied) & occupied;
  const Bitboard own = attackers & board.colors[color];
  if (own == 0) return 0;
  Piece piece = kPawn;
  while ((own & board.pieces[piece]) == 0) piece = static_cast<Piece>(piece + 1);
  if (piece == kKing) return own == attackers ? kWorth[prize] : 0;
  occupied ^= Bit(First(own & board.pieces[piece]));
  return std::max(0, kWorth[prize] - Recapture(board, square, occupied, Other(color), piece));
}

}  // namespace

int Exchange(const Board& board, Move move) {
  const Piece piece = Promotion(move) == kNoPiece ? board.at[From(move)] : Promotion(move);
  const Bitboard occupied = board.occupied() ^ Bit(From(move));
  return Gain(board, move) - Recapture(board, To(move), occupied, Other(board.mover), piece);
}

}  // namespace cutnode::chess
