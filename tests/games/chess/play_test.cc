#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "fixtures.h"

namespace cutnode::chess {
namespace {

constexpr std::string_view kOpenGame = "e4 e5 Nf3 Nc6 Bc4 Bc5 b4 Bxb4 c3";

// The game's final value for the side that starts, with both sides played by the engine.
Value PlayOut(Engine& engine, std::string text, uint64_t nodes) {
  for (Value sign = 1;; sign = -sign) {
    const SearchResult result = Ask(engine, text, {.limits = {.nodes = nodes}, .threads = 1});
    if (result.findings.line.empty()) return sign * result.findings.value;
    text += ' ' + result.findings.line.front();
  }
}

TEST(ChessPlay, WinsTheBasicEndings) {
  const std::unique_ptr<Engine> engine = NewEngine();
  EXPECT_EQ(PlayOut(*engine, "8/8/8/4k3/8/8/8/R3K3 w - - 0 1", 8'000), kMate);
  if (!kThorough) return;
  EXPECT_EQ(PlayOut(*engine, "7r/8/8/8/3K4/8/8/k7 b - - 40 1", 8'000), kMate);
  EXPECT_EQ(PlayOut(*engine, "8/8/8/3k4/8/8/8/Q6K w - - 0 1", 8'000), kMate);
  EXPECT_EQ(PlayOut(*engine, "4k3/8/8/8/8/8/4P3/4K3 w - - 0 1", 30'000), kMate);
}

TEST(ChessPlay, TheSideAheadShunsARepetitionAndTheSideBehindTakesIt) {
  const std::unique_ptr<Engine> engine = NewEngine();
  const SearchOptions options{.limits = {.depth = 6}};
  const auto best = [&](const std::string& text) { return Ask(*engine, text, options).findings; };
  const std::string start = "8/8/8/4k3/8/8/8/R3K3 w - - 0 1 ";
  const std::string move = best(start).line.front();
  const std::string back = move.substr(2) + move.substr(0, 2);
  const std::string round = Fen(Open(start + move).state) + " Ke6 " + back + " Ke5 ";
  const std::string twice = round + move + " Kf6 " + back + " Ke5 ";
  ASSERT_EQ(ValueAfter(twice, {move}), 0);
  EXPECT_NE(best(twice).line.front(), move);
  EXPECT_GT(best(twice).value, 400);

  const Findings<std::string> saved = best(start + "Ra2 Ke6 Ra1 Ke5 Ra2 Ke6 Ra1");
  EXPECT_EQ(saved.line.front(), "e6e5");
  EXPECT_EQ(saved.value, 0);
}

TEST(ChessPlay, AnEstimateIsNoBound) {
  const Findings<std::string> found =
      Ask(*NewEngine(), "rnb1kbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w", {.limits = {.depth = 7}})
          .findings;
  EXPECT_GT(found.value, 800);
  EXPECT_LE(found.bounds.lower, -kSlowestMate);
  EXPECT_GE(found.bounds.upper, kSlowestMate);
  EXPECT_EQ(found.stop_reason, StopReason::kDepth);
}

TEST(ChessPlay, ThePapersAlgorithmsAgreeAtAHorizon) {
  const std::unique_ptr<Engine> engine = NewEngine(2);
  const SearchOptions options{.limits = {.depth = kThorough ? 3 : 2}};
  const Value value = Ask(*engine, kOpenGame, options, "minimax").findings.value;
  for (const std::string_view algorithm : Engine::Algorithms()) {
    SearchRequest request{{"chess", kOpenGame}, std::string(algorithm), options};
    request.trace = algorithm == "mtdf";  // Which makes it full-width.
    EXPECT_EQ(engine->Search(request, {}).value().findings.value, value) << algorithm;
  }
}

TEST(ChessPlay, EveryAlgorithmHasAMoveAtAnyLimit) {
  const std::unique_ptr<Engine> engine = NewEngine(2);
  for (const std::string_view algorithm : Engine::Algorithms()) {
    for (const uint64_t nodes : {1, 50, 3000}) {
      const Findings<std::string> found =
          Ask(*engine, kOpenGame, {.limits = {.nodes = nodes}}, algorithm).findings;
      EXPECT_EQ(found.stop_reason, StopReason::kNodes) << algorithm;
      EXPECT_FALSE(found.line.empty());
      EXPECT_TRUE(Engine::Describe({"chess", kOpenGame, found.line}).ok()) << algorithm;
    }
  }
}

TEST(ChessPlay, DeepeningEndsEvenWhereNothingCanHappen) {
  const Findings<std::string> found =
      Ask(*NewEngine(), "k1b5/1p1p4/1P1P4/8/8/1p1p4/1P1P4/K1B5 w", {.limits = {.depth = 1000}})
          .findings;
  EXPECT_EQ(found.value, 0);
}

TEST(ChessPlay, AColdSearchOnOneThreadRepeats) {
  const std::unique_ptr<Engine> engine = NewEngine();
  const SearchOptions options{.limits = {.depth = 7}, .cold = true};
  const uint64_t nodes = Ask(*engine, kOpenGame, options).findings.counters.nodes;
  EXPECT_EQ(Ask(*engine, kOpenGame, options).findings.counters.nodes, nodes);
}

TEST(ChessPlay, FindsMostTacticsInFewProbesADepth) {
  const std::vector<std::string> lines = SuiteLines("wacnew.epd");
  if (lines.empty() || !kThorough) GTEST_SKIP() << "CUTNODE_SUITES is unset, or the build is slow";
  const std::unique_ptr<Engine> engine = NewEngine();
  size_t solved = 0;
  std::vector<int> probes;
  for (const std::string& line : lines) {
    const SearchResult result = Ask(*engine, line, {.limits = {.nodes = 10'000}, .cold = true});
    solved += std::ranges::count(result.expected.best_moves, result.findings.line.front());
    std::map<int, int> by_depth;
    for (const ProbeRecord& probe : result.findings.probes) ++by_depth[probe.depth];
    for (const auto& [depth, count] : by_depth) probes.push_back(count);
  }
  std::ranges::sort(probes);
  EXPECT_GE(solved, 200);
  EXPECT_LE(probes[probes.size() / 2], 6);
  EXPECT_LE(probes.back(), 16);
}

}  // namespace
}  // namespace cutnode::chess
