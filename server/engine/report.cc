#include "engine/report.h"

#include <algorithm>
#include <utility>

namespace cutnode {
namespace {

// Of all listed moves together, so that a result stays under 4 MiB with the longest names.
constexpr size_t kMaxListedLineMoves = 10'000;

// What an answer says of a position that has only these moves.
Expected Confined(Expected expected, const std::vector<std::string>& only) {
  const auto barred = [&](const std::string& move) { return std::ranges::count(only, move) == 0; };
  std::erase_if(expected.move_values, [&](const auto& listed) { return barred(listed.move); });
  if (expected.move_values.size() == only.size()) {
    return Expected::FromMoveValues(std::move(expected.move_values));
  }
  std::erase_if(expected.best_moves, barred);
  if (!expected.best_moves.empty()) return expected;
  return {.avoid_moves = std::move(expected.avoid_moves),
          .move_values = std::move(expected.move_values)};
}

int MateOf(const Position& position, const Outcome& outcome) {
  if (!position.ends_in_mate() || !outcome.moves) return 0;
  return outcome.player == position.Mover() ? *outcome.moves : -*outcome.moves;
}

}  // namespace

Reporter::Reporter(const Position& position, const std::vector<Move>& only)
    : position_(position), text_(position.Text()), expected_(position.expected()) {
  for (const Move move : only) only_.push_back(position.Follow({&move, 1}).names.front());
  if (!only.empty()) expected_ = Confined(std::move(expected_), only_);
}

SearchResult Reporter::Report(Ranking ranking) const {
  SearchResult result{.position = text_,
                      .expected = expected_,
                      .warnings = position_.warnings(),
                      .only_moves = only_};
  result.outcome = OutcomeOf(position_, ranking.overall, only_);
  result.mate = MateOf(position_, result.outcome);
  if (Findings<Move>& overall = ranking.overall; !ranking.choice.empty()) {
    overall.line = std::move(ranking.choice);
    if (overall.bounds.exact()) overall.depth = static_cast<int>(overall.line.size());
  }
  result.findings = Named(std::move(ranking.overall));
  for (Findings<Move>& move : ranking.moves) {
    result.moves.push_back(Score(std::move(move), kMaxListedLineMoves / ranking.moves.size()));
  }
  return result;
}

MoveScore Reporter::Score(Findings<Move> move, size_t max_moves) const {
  Outcome outcome = OutcomeOf(position_, move);
  move.line.resize(std::min(move.line.size(), max_moves));
  const int mate = MateOf(position_, outcome);
  return {Named(std::move(move)), std::move(outcome), mate};
}

Findings<std::string> Reporter::Named(Findings<Move> findings) const {
  if (position_.reports_for_opponent()) {
    findings.bounds = -findings.bounds;
    findings.value = -findings.value;
    findings.estimate = 0 - findings.estimate;  // Never -0.
    for (ProbeRecord& probe : findings.probes) {
      probe.gamma = OpponentsGamma(probe.gamma);
      probe.value = -probe.value;
    }
  }
  std::vector<std::string> line = position_.Follow(findings.line).names;
  return std::move(findings).WithLine(std::move(line));
}

}  // namespace cutnode
