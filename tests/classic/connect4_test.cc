// On a game with static bounds, an evaluation and transpositions.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstdlib>
#include <fstream>
#include <random>

#include "study.h"

namespace cutnode {
namespace {

constexpr char kSmallBoard[] = "connect4:5x4";

Description After(const std::string& moves) {
  return Engine::Describe({kSmallBoard, moves}).value();
}

// An unfinished game of at most that many random moves.
std::string RandomGame(std::mt19937& random, size_t length) {
  std::string moves;
  for (int tries = 0; moves.size() < length && tries < 100; ++tries) {
    const std::vector<std::string> legal = After(moves).legal_moves;
    const std::string longer = moves + legal[random() % legal.size()];
    if (!After(longer).outcome) moves = longer;
  }
  return moves;
}

TEST(ClassicConnect4, AgreesWithMinimaxAndPlaysTheLineOutToTheValue) {
  std::mt19937 random(1);
  for (int game = 0; game < 5 * kEffort; ++game) {
    const std::string moves = RandomGame(random, 11 + game % 4);
    const Bounds expected = Solve(kSmallBoard, moves, "minimax").findings.bounds;
    for (const std::string_view algorithm : Engine::Algorithms()) {
      SCOPED_TRACE(fmt::format("{} on {}", algorithm, moves));
      const SearchResult result = Traced(kSmallBoard, moves, algorithm);
      EXPECT_EQ(result.findings.bounds, expected);
      EXPECT_TRUE(result.trace->cut_short || result.trace->nodes[0].f == expected);
      std::string played = moves;
      for (const std::string& move : result.findings.line) played += move;
      const Value sign = result.findings.line.size() % 2 == 0 ? 1 : -1;
      EXPECT_EQ(After(played).outcome, sign * expected.lower);
    }
  }
}

TEST(ClassicConnect4, AgreesWithMinimaxAtAHorizon) {
  std::mt19937 random(2);
  for (int game = 0; game < 8 * kEffort; ++game) {
    const std::string moves = RandomGame(random, 4 + game % 9);
    const SearchOptions options{.limits = {.depth = 1 + game % 5}};
    const auto expected = Solve(kSmallBoard, moves, "minimax", options).findings;
    for (const std::string_view algorithm : Engine::Algorithms()) {
      SCOPED_TRACE(fmt::format("{} on {} at depth {}", algorithm, moves, *options.limits.depth));
      const auto found = Traced(kSmallBoard, moves, algorithm, options).findings;
      // Once they see a forced win, the others go on to its exact value.
      EXPECT_TRUE(found.estimate == expected.estimate ||
                  (found.bounds.exact() && (found.bounds & expected.bounds) == found.bounds));
    }
  }
}

TEST(ClassicConnect4, AForcedWinDoesNotLiftTheDepthLimit) {
  for (const std::string_view algorithm : Engine::Algorithms()) {
    for (const char* moves : {"4455", "445566", "44553"}) {
      const auto found = Solve("connect4", moves, algorithm, {.limits = {.depth = 4}}).findings;
      EXPECT_EQ(std::abs(found.value), 18) << algorithm << " on " << moves;
      EXPECT_LT(found.counters.nodes, 10'000) << algorithm << " on " << moves;
    }
  }
}

TEST(ClassicConnect4, ProofNumberSearchSolvesTheQuickWinsOfAPublicSuite) {
  const char* suites = std::getenv("CUTNODE_SUITES");  // NOLINT(concurrency-mt-unsafe)
  if (suites == nullptr) GTEST_SKIP() << "CUTNODE_SUITES is unset";
  std::ifstream file(std::string(suites) + "/connect4/Test_L1_R1");
  std::string line;
  for (int count = 0; count < 40; ++count) {
    ASSERT_TRUE(std::getline(file, line));
    const SearchResult result = Solve("connect4", line, "pns");
    EXPECT_EQ(result.findings.bounds, Bounds::Exactly(result.expected.value.value())) << line;
  }
}

}  // namespace
}  // namespace cutnode
