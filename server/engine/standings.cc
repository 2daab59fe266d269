#include "engine/standings.h"

#include <algorithm>
#include <functional>
#include <tuple>

namespace cutnode {

void Candidate::Learn(const Findings<Move>& found) {
  bounds = bounds & found.bounds;
  if (found.bounds.exact() && found.line.size() > proven_line.size()) proven_line = found.line;
}

Standings::Standings(const Ballot& ballot, const SearchOptions& options)
    : wanted_(std::min(ballot.wanted, ballot.moves.size())),
      window_(options.window),
      seeks_mate_(options.mate_limit) {
  if (seeks_mate_) window_.low = MateIn(*options.mate_limit) - 1;
  for (const Move move : ballot.moves) {
    candidates_.push_back({.move = move,
                           .order = candidates_.size(),
                           .kept = ballot.keeps_first && candidates_.empty(),
                           .proven_line = {move},
                           .opinion = {.line = {move}}});
  }
}

std::vector<Candidate*> Standings::Open() {
  std::vector<Candidate*> open;
  for (Candidate& candidate : candidates_) {
    if (Doubt(candidate)) open.push_back(&candidate);
  }
  std::ranges::sort(open, [&](auto* one, auto* other) { return Outranks(*one, *other); });
  return open;
}

std::optional<Window> Standings::Doubt(const Candidate& candidate) const {
  const Window doubt{candidate.kept ? window_.low : std::max(window_.low, cut_), window_.high};
  const Bounds bounds = candidate.bounds;
  const bool outside = bounds.upper <= doubt.low || bounds.lower >= doubt.high;
  if (bounds.exact() || outside || doubt.low >= doubt.high) return std::nullopt;
  return doubt;
}

void Standings::Update() {
  std::vector<Value> lowers;
  lowers.reserve(candidates_.size());
  for (const Candidate& candidate : candidates_) lowers.push_back(candidate.bounds.lower);
  const auto last_wanted = lowers.begin() + static_cast<ptrdiff_t>(wanted_) - 1;
  std::ranges::nth_element(lowers, last_wanted, std::greater());
  cut_ = *last_wanted;
}

Ranking Standings::Summary(int depth) const {
  std::vector<const Candidate*> ranked;
  Bounds overall{-kInfinity, -kInfinity};
  for (const Candidate& candidate : candidates_) {
    ranked.push_back(&candidate);
    overall.lower = std::max(overall.lower, candidate.bounds.lower);
    overall.upper = std::max(overall.upper, candidate.bounds.upper);
  }
  std::ranges::sort(ranked, [&](auto* one, auto* other) { return Outranks(*one, *other); });

  Ranking ranking;
  for (const Candidate* candidate : ranked) {
    if (ranking.moves.size() < wanted_ || candidate->kept) {
      ranking.moves.push_back(Score(*candidate, depth));
    }
  }
  ranking.overall = ranking.moves.front();
  ranking.overall.bounds = overall;
  ranking.overall.stop_reason = StopReason::kRunning;
  if (!overall.exact()) ranking.overall.depth = depth;
  return ranking;
}

// As for a position, a bound that has left the window stands for the value.
double Standings::EstimateOf(const Candidate& candidate) const {
  const auto lower = static_cast<double>(candidate.bounds.lower);
  const auto upper = static_cast<double>(candidate.bounds.upper);
  if (candidate.bounds.lower >= window_.high) return lower;
  if (candidate.bounds.upper <= window_.low && !seeks_mate_) return upper;
  return std::clamp(candidate.opinion.estimate, lower, upper);
}

Findings<Move> Standings::Score(const Candidate& candidate, int depth) const {
  const bool exact = candidate.bounds.exact();
  const bool outside =
      candidate.bounds.upper <= window_.low || candidate.bounds.lower >= window_.high;
  const double estimate = EstimateOf(candidate);
  return {.bounds = candidate.bounds,
          .value = static_cast<Value>(estimate),
          .estimate = estimate,
          .depth = exact ? static_cast<int>(candidate.proven_line.size()) : depth,
          .line = exact ? candidate.proven_line : candidate.opinion.line,
          .stop_reason = outside && !exact ? StopReason::kWindow : StopReason::kRunning};
}

// A move that is proven to attain an estimate goes before one that only seems to.
bool Standings::Outranks(const Candidate& one, const Candidate& other) const {
  const auto merit = [&](const Candidate& candidate) {
    const double estimate = EstimateOf(candidate);
    const bool attains = estimate == static_cast<double>(candidate.bounds.lower);
    return std::tuple(candidate.bounds.lower >= window_.high, estimate, attains,
                      attains || !candidate.opinion.outranked);
  };
  const auto ones = merit(one);
  const auto others = merit(other);
  return ones != others ? ones > others : one.order < other.order;
}

}  // namespace cutnode
