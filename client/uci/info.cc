#include "client/uci/info.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cutnode::client::uci {
namespace {

// The chance of a win is logistic in the lead: it is even at kEvenLead centipawns, and its odds
// grow by e with each kLeadPerOdds. Together they give the expected score that the evaluation is
// fitted to, which is logistic with 190 centipawns.
constexpr double kEvenLead = 100;
constexpr double kLeadPerOdds = 175;

// Wins, draws and losses in a thousand games.
std::string Wdl(const v1::Outcome& outcome, int32_t value) {
  const auto wins = [&](double lead) -> int64_t {
    if (outcome.kind() == v1::OUTCOME_KIND_DRAW) return 0;
    return std::llround(1000 / (1 + std::exp((kEvenLead - lead) / kLeadPerOdds)));
  };
  return fmt::format(" wdl {} {} {}", wins(value), 1000 - wins(value) - wins(-value), wins(-value));
}

struct Variation {
  std::string score;  // With its depth and rank.
  std::string wdl;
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
          Wdl(outcome, scored.value()),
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

std::vector<std::string> InfoLines(const v1::SearchResult& result, bool show_wdl) {
  std::vector<std::string> lines;
  for (const auto& [score, wdl, moves] : Variations(result)) {
    lines.push_back(
        fmt::format("info {}{} {}{}", score, show_wdl ? wdl : "", Effort(result.stats()), moves));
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

std::vector<std::string> PerftLines(const v1::SearchResult& result) {
  std::vector<std::string> lines;
  uint64_t sum = 0;
  for (const v1::PerftCount& move : result.perft()) {
    lines.push_back(fmt::format("{}: {}", move.move(), move.count()));
    sum += move.count();
  }
  lines.push_back(result.stop_reason() == v1::STOP_REASON_DEPTH
                      ? fmt::format("\nNodes searched: {}", sum)
                      : InfoString("perft was stopped before all moves were counted"));
  return lines;
}

std::string BestMoveLine(const v1::SearchResult& result) {
  if (result.best_move().empty()) return "bestmove 0000";
  return "bestmove " + result.best_move() + (result.pv_size() > 1 ? " ponder " + result.pv(1) : "");
}

}  // namespace cutnode::client::uci
