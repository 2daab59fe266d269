// What a search says, and how it spends its nodes, when it cannot finish.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "specimens.h"

namespace cutnode {
namespace {

// From a random opening on, each move is one of the best.
std::vector<std::string> PerfectGame(Engine& engine, const char* game, const std::string& opening,
                                     uint64_t seed) {
  std::vector<std::string> moves;
  while (!Engine::Describe({game, opening, moves})->outcome) {
    const SearchRequest request{.position = {game, opening, moves}, .selection = {.seed = seed}};
    moves.push_back(engine.Search(request, {})->findings.line.front());
  }
  return moves;
}

bool RestsOnAProof(const Findings<std::string>& found) {
  return found.bounds.lower >= 0 || found.bounds.upper <= 0;
}

TEST(Reviews, MarkNoPerfectMoveFromAProvenValue) {
  const std::vector<std::pair<const char*, std::string>> starts = {
      {"connect4:5x5", ""},
      {"connect4:6x5", "1626"},
      {"connect4:6x5", "3342"},
      {"connect4", "44444353335"},
      {"othello", "----OOO----OOOO--OOOOOO-OOOOOOOXOOOOXXOXOOOXOOXXOOXXXX-XOXXXXX-- X"}};
  const std::unique_ptr<Engine> oracle = NewEngine(1, size_t{16} << 20);
  int mixed = 0;
  for (uint64_t seed = 1; const auto& [game, opening] : starts) {
    const std::vector<std::string> moves = PerfectGame(*oracle, game, opening, seed++);
    for (uint64_t nodes = 10; nodes < 30'000; nodes = nodes * 3 / 2) {
      const std::unique_ptr<Engine> engine = NewEngine();
      const std::shared_ptr<Position> opened = Engine::OpenGame({game, opening, moves}).value();
      for (size_t left = moves.size(), number = SIZE_MAX; left > 0; --left) {
        const MoveReview review =
            engine
                ->Review(*opened,
                         {.options = {.limits = {.nodes = nodes}}, .selection = {.top = 1}}, number,
                         {})
                .value();
        number = review.number - 1;
        const Findings<std::string>& played = review.played.findings;
        if (!RestsOnAProof(played) && !RestsOnAProof(review.result.moves[0].findings)) continue;
        SCOPED_TRACE(fmt::format("{} {}, move {}, {} nodes", game, opening, review.number, nodes));
        mixed += static_cast<int>(!review.proven);
        EXPECT_EQ(review.mark, Mark::kNone);
        EXPECT_EQ(review.loss, 0);
        if (played.bounds.exact()) {
          EXPECT_EQ(review.result.findings.line.front(), played.line.front());
        }
      }
    }
  }
  EXPECT_GT(mixed, 100);
}

TEST(Reviews, StillMarkALossThatTheOtherMovesAreSeenToAvoid) {
  const auto game = Engine::OpenGame({"connect4:9x8", "545458"}).value();
  const MoveReview review =
      NewEngine()->Review(*game, {.options = {.limits = {.nodes = 5000}}}, SIZE_MAX, {}).value();
  EXPECT_FALSE(review.proven);
  EXPECT_EQ(review.mark, Mark::kBlunder);
  EXPECT_EQ(review.result.findings.line.front(), "5");
}

TEST(ScoredMoves, PutAProvenWinBeforeAnyEstimate) {
  const char* position = "--O-------OOOOO-O-OOOXOOOXOOXOOOOXOXXOO-OXXXXOOXOXXXOX-----XXXX- X";
  const auto wins = [](const MoveScore& move) { return move.findings.bounds.lower > 0; };
  for (uint64_t nodes = 20'000; nodes < 2'000'000; nodes *= 2) {
    const SearchRequest request{.position = {"othello", position},
                                .options = {.limits = {.nodes = nodes}},
                                .selection = {.all = true}};
    EXPECT_TRUE(std::ranges::is_partitioned(NewEngine()->Search(request, {})->moves, wins))
        << nodes;
  }
}

// The depth that deepening alone reaches within so many nodes.
int DepthWithin(const char* game, const char* position, uint64_t nodes) {
  const Trial trial{.options = {.limits = {.depth = 40, .nodes = nodes}}};
  return MustSearch(*NewEngine(), game, position, trial).findings.depth;
}

TEST(TimeManagement, ASolveThatIsOutOfReachGetsLittle) {
  constexpr uint64_t kNodes = 400'000;
  for (const char* position : {"4", "55555554444446"}) {
    const Trial trial{.options = {.limits = {.nodes = kNodes}}};
    EXPECT_GE(MustSearch(*NewEngine(), "connect4:9x7", position, trial).findings.depth,
              DepthWithin("connect4:9x7", position, kNodes * 8 / 10));
  }
}

TEST(TimeManagement, AWatchedSearchWithNoLimitKeepsItsEstimateUp) {
  for (const char* game : {"othello", "connect4:9x7"}) {
    StopSignal stop;
    std::vector<Findings<std::string>> reports;
    MustSearch(*NewEngine(), game, "", {}, stop, [&](const SearchResult& progress) {
      reports.push_back(progress.findings);
      if (progress.findings.counters.nodes > 400'000) stop.Stop(StopReason::kCancelled);
    });
    // Just before each report, the one before it is all that is known.
    for (size_t index = 1; index < reports.size(); ++index) {
      const uint64_t nodes = reports[index].counters.nodes;
      if (nodes < 100'000) continue;
      EXPECT_GE(reports[index - 1].depth, DepthWithin(game, "", nodes / 4)) << game << nodes;
    }
  }
}

TEST(ScoredMoves, CostLittleUnderAMateLimit) {
  const SearchRequest request{.position = {"chess", "e4 e5 Nf3 Nc6 Bc4 Nf6"},
                              .options = {.limits = {.nodes = 20'000}},
                              .selection = {.top = 2},
                              .mate_limit = 3};
  EXPECT_EQ(NewEngine()->Search(request, {})->findings.stop_reason, StopReason::kNoMate);
}

TEST(ScoredMoves, AreSolvedByADepthThatReachesTheEndThroughAPass) {
  const std::string board = "OOOOOOX-" + std::string(48, 'O') + "OOOOOOX- X";
  const SearchRequest request{.position = {"othello", board},
                              .options = {.limits = {.depth = 2}},
                              .selection = {.all = true}};
  EXPECT_EQ(NewEngine()->Search(request, {})->findings.bounds, Bounds::Exactly(-64));
}

TEST(ScoredMoves, AreAllDeepenedThoughMinimaxHasSeenOneLose) {
  const SearchRequest request{.position = {"connect4", "445"},
                              .algorithm = "minimax",
                              .options = {.limits = {.nodes = 200'000}},
                              .selection = {.all = true}};
  EXPECT_GE(NewEngine()->Search(request, {})->findings.depth, 5);
}

TEST(ScoredMoves, ThatALimitLeftUnseenHaveNoDepthAndComeLast) {
  StopSignal stop;
  stop.Stop(StopReason::kShutdown);
  const SearchRequest request{.position = {"generated", "width=1000,depth=1,leaf_cost_us=1000"},
                              .selection = {.all = true}};
  const SearchResult result = NewEngine()->Search(request, stop).value();
  ASSERT_EQ(result.moves.size(), 1000);
  EXPECT_TRUE(result.moves.front().findings.bounds.exact());
  EXPECT_EQ(result.moves[10].findings.depth, 0);
}

TEST(Lines, AreCutAsAskedAndCostLess) {
  const auto search = [](size_t max_line, size_t max_move_line) {
    return NewEngine()
        ->Search({.position = {"connect4", "4444443335555"},
                  .options = {.max_line = max_line},
                  .selection = {.all = true, .max_move_line = max_move_line}},
                 {})
        .value();
  };
  const SearchResult whole = search(SIZE_MAX, SIZE_MAX);
  const SearchResult best_only = search(SIZE_MAX, 1);
  const SearchResult cut = search(2, SIZE_MAX);
  EXPECT_EQ(best_only.findings.line.size(), whole.findings.line.size());
  EXPECT_EQ(cut.findings.line.size(), 2);
  EXPECT_LT(cut.findings.counters.nodes, whole.findings.counters.nodes);
  for (size_t rank = 0; rank < whole.moves.size(); ++rank) {
    EXPECT_EQ(cut.moves[rank].findings.bounds, whole.moves[rank].findings.bounds);
    EXPECT_EQ(cut.moves[rank].findings.line.size(), 2);
    EXPECT_EQ(best_only.moves[rank].findings.line.size(), 1);
  }
}

}  // namespace
}  // namespace cutnode
