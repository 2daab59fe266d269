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

Reporter::Reporter(const Position& position, const Job& job, const std::vector<Move>& only)
    : position_(position),
      text_(position.Text()),
      expected_(position.expected()),
      tablebase_(job.tablebases && position.InTablebase()) {
  for (const Move move : only) {
    const FollowedLine line = position.Follow({&move, 1});
    only_.push_back(line.names.front());
    if (!line.san.empty()) only_san_.push_back(line.san.front());
  }
  if (!only.empty()) expected_ = Confined(std::move(expected_), only_);
  if (position.MoveNumber() == 0) return;
  for (const std::string& name : expected_.best_moves) {
    const Move move = position.ParseMove(name).value();
    expected_san_.push_back(position.Follow({&move, 1}).san.front());
  }
}

SearchResult Reporter::Report(Ranking ranking) const {
  SearchResult result{.position = text_,
                      .expected = expected_,
                      .warnings = position_.warnings(),
                      .only_moves = only_,
                      .player = position_.Mover(),
                      .only_moves_san = only_san_,
                      .expected_san = expected_san_,
                      .move_number = position_.MoveNumber()};
  result.outcome =
      OutcomeOf(position_, ranking.overall, tablebase_, only_san_.empty() ? only_ : only_san_);
  result.mate = MateOf(position_, result.outcome);
  if (Findings<Move>& overall = ranking.overall; !ranking.choice.empty()) {
    overall.line = std::move(ranking.choice);
    if (overall.bounds.exact()) overall.depth = static_cast<int>(overall.line.size());
  }
  result.findings = Named(std::move(ranking.overall), result.san);
  for (Findings<Move>& move : ranking.moves) {
    result.moves.push_back(Score(std::move(move), kMaxListedLineMoves / ranking.moves.size()));
  }
  return result;
}

MoveScore Reporter::Score(Findings<Move> move, size_t max_moves) const {
  MoveScore score{.outcome = OutcomeOf(position_, move, tablebase_)};
  move.line.resize(std::min(move.line.size(), max_moves));
  score.mate = MateOf(position_, score.outcome);
  score.findings = Named(std::move(move), score.san);
  return score;
}

Findings<std::string> Reporter::Named(Findings<Move> findings,
                                      std::vector<std::string>& san) const {
  if (position_.reports_for_opponent()) {
    findings.bounds = -findings.bounds;
    findings.value = -findings.value;
    findings.estimate = 0 - findings.estimate;  // Never -0.
    for (ProbeRecord& probe : findings.probes) {
      probe.gamma = OpponentsGamma(probe.gamma);
      probe.value = -probe.value;
    }
  }
  FollowedLine line = position_.Follow(findings.line);
  san = std::move(line.san);
  return std::move(findings).WithLine(std::move(line.names));
}

}  // namespace cutnode
