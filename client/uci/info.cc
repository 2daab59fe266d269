#include "client/uci/info.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cutnode::client::uci {
namespace {

struct Variation {
  std::string score;  // With its depth and rank.
  std::string moves;
  bool operator==(const Variation&) const = default;
};

// `Scored` is a whole result, or one of its moves.
template <class Scored>
Variation VariationOf(const Scored& scored, size_t rank) {
  const v1::Outcome& outcome = scored.outcome();
  const int64_t moves = outcome.moves();
  const std::string score = outcome.has_moves()
                                ? fmt::format("mate {}", scored.value() > 0 ? moves : -moves)
                                : fmt::format("cp {}", scored.value());
  return {fmt::format("depth {} multipv {} score {}", scored.depth(), rank, score),
          scored.pv().empty() ? "" : fmt::format(" pv {}", fmt::join(scored.pv(), " "))};
}

std::vector<Variation> Variations(const v1::SearchResult& result) {
  if (result.moves().empty()) return {VariationOf(result, 1)};
  std::vector<Variation> variations;
  for (const v1::MoveScore& move : result.moves()) {
    variations.push_back(VariationOf(move, variations.size() + 1));
  }
  return variations;
}

std::string Effort(const v1::SearchStats& stats) {
  const double speed = stats.seconds() > 0 ? stats.nodes() / stats.seconds() : 0;
  return fmt::format("nodes {} nps {} time {}", stats.nodes(), std::llround(speed),
                     std::llround(stats.seconds() * 1000));
}

}  // namespace

std::vector<std::string> InfoLines(const v1::SearchResult& result) {
  std::vector<std::string> lines;
  for (const auto& [score, moves] : Variations(result)) {
    lines.push_back(fmt::format("info {} {}{}", score, Effort(result.stats()), moves));
  }
  return lines;
}

bool SaySame(const v1::SearchResult& one, const v1::SearchResult& other) {
  return Variations(one) == Variations(other);
}

std::string EffortLine(const v1::SearchResult& result) { return "info " + Effort(result.stats()); }

std::string InfoString(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  return "info string " + text;
}

std::string BestMoveLine(const v1::SearchResult& result) {
  if (result.best_move().empty()) return "bestmove 0000";
  return "bestmove " + result.best_move() + (result.pv_size() > 1 ? " ponder " + result.pv(1) : "");
}

}  // namespace cutnode::client::uci
