#include "games/chess/rules/position.h"

#include <utility>

#include "games/chess/rules/moves.h"

namespace cutnode::chess {
namespace {

// Whether each square held the same kind of piece before `moves`.
bool RestoresPieces(const Board& board, std::span<const uint16_t> moves) {
  std::array<Piece, 64> before = board.at;
  for (size_t index = moves.size(); index-- > 0;) {
    std::swap(before[From(moves[index])], before[To(moves[index])]);
  }
  return before == board.at;
}

void CountRepetitions(Position& position) {
  const std::span<const uint16_t> trail = position.trail();
  const auto ends = [](Move move) { return Bit(From(move)) | Bit(To(move)); };
  Bitboard own_changes = 0;
  Bitboard their_changes = 0;
  for (size_t plies = 2; plies <= trail.size(); plies += 2) {
    const std::span<const uint16_t> moves = trail.last(plies);
    own_changes ^= ends(moves[0]);
    their_changes ^= ends(moves[1]);
    if ((own_changes | their_changes) != 0 || !RestoresPieces(position.board, moves)) continue;
    if (position.earlier++ == 0) position.cycle = static_cast<uint8_t>(plies);
  }
}

// No mate can be set up with one knight alone, or with bishops that all keep to one colour.
bool LacksMaterial(const Board& board) {
  if ((board.pieces[kPawn] | board.straight_sliders()) != 0) return false;
  const Bitboard bishops = board.pieces[kBishop];
  if (board.pieces[kKnight] != 0) return !Several(board.pieces[kKnight] | bishops);
  return (bishops & kLightSquares) == 0 || (bishops & ~kLightSquares) == 0;
}

}  // namespace

void Position::Play(Move move) {
  const bool progress = board.at[From(move)] == kPawn || board.at[To(move)] != kNoPiece;
  const Bitboard rights = board.castling | board.en_passant;
  board.Play(move);
  clock = progress ? 0 : clock + 1;
  move_number += static_cast<int>(board.mover == kWhite);
  ++ply;
  earlier = cycle = 0;
  // Past a full trail the game is drawn anyway, until there is progress.
  if (progress || rights != board.castling || trail_size == kMaxClock) {
    trail_size = 0;
  } else {
    trail_moves[trail_size++] = static_cast<uint16_t>(move);
    CountRepetitions(*this);
  }
}

Position Position::BeforeTrail() const {
  Position before{.board = board, .clock = clock - trail_size, .move_number = move_number};
  for (size_t index = trail_size; index-- > 0;) {
    before.move_number -= static_cast<int>(before.board.mover == kWhite);
    before.board.TakeBack(trail_moves[index]);
  }
  return before;
}

bool Position::Drawn() const {
  if (clock >= kMaxClock) return board.checkers == 0 || CanMove(board);
  return earlier >= 2 || LacksMaterial(board);
}

}  // namespace cutnode::chess
