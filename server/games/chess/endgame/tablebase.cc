#include "games/chess/endgame/tablebase.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "games/chess/endgame/elementary.h"
#include "games/chess/endgame/syzygy.h"
#include "games/chess/eval/evaluation.h"
#include "games/chess/eval/exchange.h"
#include "games/chess/rules/rules.h"

namespace cutnode::chess {
namespace {

// Of a line that does not lead to mate. Each ply is a probe of its own.
constexpr size_t kMaxOpenLinePlies = 6;

struct Rated {
  Move move;
  Value value;
  Value unclaimed;  // If nobody claims a draw. Only its order counts.
};

std::vector<Rated> RateElementary(const Position& position) {
  const Board& board = position.board;
  if (!IsElementary(board)) return {};
  // A slower way to mate may move the pawn in time, so this is left to the search.
  if (board.pieces[kPawn] != 0 && position.clock + PliesToMate(board).value_or(0) > kMaxClock)
    return {};
  const Value sign = Several(board.own()) ? 1 : -1;
  std::vector<Rated> rated;
  for (const Move move : MovesOn(board)) {
    const Position after = Rules::Play(position, move);
    const std::optional<int> plies =
        IsElementary(after.board) ? PliesToMate(after.board) : std::nullopt;
    const Value mate = plies ? sign * MateAt(after.ply + *plies) : 0;
    const bool in_time = plies && after.clock + *plies <= kMaxClock && !after.Drawn();
    rated.push_back({move, in_time ? mate : 0, mate});
  }
  return rated;
}

std::vector<Rated> RateBySyzygy(const Position& position) {
  std::vector<Rated> rated;
  for (const auto [move, wdl, dtz] : ProbeDtz(position)) {
    const Value win = std::clamp(wdl, -1, 1) * (kTablebaseWin - position.ply - dtz);
    const std::optional<Value> outcome = Rules::Outcome(Rules::Play(position, move));
    rated.push_back({move, outcome ? -*outcome : wdl == 2 || wdl == -2 ? win : 0, win});
  }
  return rated;
}

// Of moves that are equal by the tablebase, it takes one that keeps its material, since the
// opponent may err.
std::optional<Rated> BestByTablebase(const Position& position) {
  std::vector<Rated> rated = RateElementary(position);
  if (rated.empty()) rated = RateBySyzygy(position);
  if (rated.empty()) return std::nullopt;
  return std::ranges::max(rated, {}, [&](const Rated& one) {
    return std::tuple(one.value, one.unclaimed, Exchange(position.board, one.move),
                      -Evaluate(Rules::Play(position, one.move)));
  });
}

}  // namespace

std::optional<TablebaseLine> PlayByTablebase(const Position& position) {
  std::optional<Rated> best = BestByTablebase(position);
  if (!best) return std::nullopt;
  TablebaseLine line{best->value};
  // Below the root, a capture or a pawn's move that has just been made is the progress that counts.
  if (IsTablebaseWin(line.value) && position.ply > 0 && position.clock == 0) {
    line.value = (line.value > 0 ? 1 : -1) * (kTablebaseWin - position.ply);
  }
  const size_t most = IsMate(line.value) ? kMaxMatePlies : position.ply > 0 ? 1 : kMaxOpenLinePlies;
  for (Position now = position; best; best = BestByTablebase(now)) {
    line.moves.push_back(best->move);
    now.Play(best->move);
    if (line.moves.size() == most || Rules::Outcome(now)) break;
  }
  return line;
}

}  // namespace cutnode::chess
