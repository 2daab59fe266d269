#include "games/chess/game.h"

#include <algorithm>
#include <functional>

namespace cutnode::chess {
namespace {

// The last moves are counted, and not played.
std::optional<uint64_t> CountAfter(Board board, Move move, int depth,
                                   absl::FunctionRef<bool()> visit) {
  if (depth == 0) return 1;
  if (!visit()) return std::nullopt;
  board.Play(move);
  const MoveList moves = MovesOn(board);
  if (depth == 1) return moves.size();
  uint64_t sum = 0;
  for (const Move next : moves) {
    const std::optional<uint64_t> count = CountAfter(board, next, depth - 1, visit);
    if (!count) return std::nullopt;
    sum += *count;
  }
  return sum;
}

}  // namespace

PgnTags Chess::Tags(size_t plies) const {
  PgnTags tags = tags_ != nullptr ? *tags_ : PgnTags();
  if (plies != tagged_plies_)
    std::erase_if(tags, [](const auto& tag) { return tag.first == "Result"; });
  return tags;
}

std::vector<std::pair<Move, uint64_t>> Chess::Perft(const State& state, int depth,
                                                    absl::FunctionRef<bool()> visit) {
  std::vector<std::pair<Move, uint64_t>> counts;
  for (const Move move : MovesOn(state.board)) {
    const std::optional<uint64_t> count = CountAfter(state.board, move, depth - 1, visit);
    if (!count) break;
    counts.emplace_back(move, *count);
  }
  return counts;
}

std::optional<Unclaimed> Chess::UnclaimedDraw(const State& state) {
  if (!state.Drawn() || !MayPlayOn(state)) return std::nullopt;
  Unclaimed unclaimed{Fen({.board = state.board, .move_number = state.move_number})};
  for (const Move move : MovesOn(state.board)) unclaimed.moves.push_back(UciName(move));
  return unclaimed;
}

absl::StatusOr<Move> Chess::ParseMove(const State& state, std::string_view text) {
  const size_t dot = text.find_first_not_of(kDigits);
  const size_t move = text.find_first_not_of('.', dot);
  const bool numbered = dot > 0 && move > dot && move != std::string_view::npos;
  return ReadMove(state.board, numbered ? text.substr(move) : text);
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
  const auto forcing = [&](Move move) {
    return Gain(state, move) > 0 || GivesCheck(state.board, move);
  };
  const auto quiet = std::ranges::partition(moves, forcing);
  std::ranges::sort(moves.begin(), quiet.begin(), std::greater(), [&](Move move) {
    return std::pair(Gain(state, move) - Stake(state, move) / 16, move);
  });
  return moves;
}

}  // namespace cutnode::chess
