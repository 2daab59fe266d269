#include "games/chess/game.h"

#include <algorithm>
#include <functional>

namespace cutnode::chess {

std::optional<Unclaimed> Chess::UnclaimedDraw(const State& state) {
  if (!state.Drawn() || !MayPlayOn(state)) return std::nullopt;
  Unclaimed unclaimed{Fen({.board = state.board, .move_number = state.move_number})};
  for (const Move move : MovesOn(state.board)) unclaimed.moves.push_back(UciName(move));
  return unclaimed;
}

// Each kind of piece is in its own choice of three sets, and a fourth tells the colours apart.
Key Chess::BoardKey(const State& state) {
  const Board& board = state.board;
  const auto& pieces = board.pieces;
  const Key half = MakeKey(pieces[kPawn] | board.diagonal_sliders(),
                           pieces[kKnight] | pieces[kBishop] | pieces[kKing]);
  const Key whole = MakeKey(half.index ^ (board.straight_sliders() | pieces[kKing]),
                            half.check ^ board.colors[kWhite]);
  return Extend(whole, board.castling | board.en_passant | (board.mover == kBlack ? Bit(1) : 0));
}

// A value at a horizon may rest on any board of the trail.
Key Chess::KeyOf(const State& state) {
  Key key = Extend(BoardKey(state), static_cast<uint64_t>(state.clock) << 32 | state.ply);
  for (const Move move : state.trail()) key = Extend(key, move);
  return key;
}

MoveList Chess::OrderedMoves(const State& state) {
  MoveList moves = LegalMoves(state);
  const auto forcing = [&](Move move) { return Gain(state, move) > 0 || GivesCheck(state, move); };
  const auto quiet = std::ranges::partition(moves, forcing);
  std::ranges::sort(moves.begin(), quiet.begin(), std::greater(), [&](Move move) {
    return std::pair(Gain(state, move) - Stake(state, move) / 16, move);
  });
  return moves;
}

}  // namespace cutnode::chess
