// Scored moves against plain minimax.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <set>

#include "specimens.h"

namespace cutnode {
namespace {

// Holds one result, or a report of progress, to all that is promised whatever the limits.
class RankingCheck {
 public:
  RankingCheck(const Specimen& specimen, const SearchRequest& request)
      : specimen_(specimen), request_(request) {
    const std::vector<std::string>& only = request.selection.only;
    for (const Specimen::Option& option : specimen.options) {
      if (only.empty() || std::ranges::count(only, option.move) > 0)
        truths_.push_back(option.value);
    }
    std::ranges::sort(truths_, std::greater());
  }

  void Always(const SearchResult& result) const {
    const Findings<std::string>& overall = result.findings;
    ExpectTrueOf(truths_.front(), overall);
    const Selection& selection = request_.selection;
    const size_t wanted = selection.top > 0 ? selection.top : selection.all ? truths_.size() : 0;
    ASSERT_EQ(result.moves.size(), std::min(wanted, truths_.size()));
    std::set<std::string> listed;
    // Well past a deadline, moves are not even opened. They come last, with depth 0.
    const auto unopened = std::ranges::find_if(result.moves, [&](const MoveScore& move) {
      return request_.options.limits.deadline && move.findings.depth == 0;
    });
    std::set<int> depths;
    for (const MoveScore& move : result.moves) {
      const Findings<std::string>& found = move.findings;
      EXPECT_TRUE(listed.insert(found.line.front()).second);
      ExpectTrueOf(specimen_.Of(found.line.front()).value, found);
      if (&move >= std::to_address(unopened)) {
        EXPECT_EQ(found.depth, 0);
      } else if (!found.bounds.exact()) {
        depths.insert(found.depth);
      }
    }
    EXPECT_LE(depths.size(), 1);
    if (!listed.empty()) {
      EXPECT_EQ(overall.line, result.moves.front().findings.line);
    }
    if (unwindowed()) {
      EXPECT_TRUE(std::ranges::is_sorted(
          result.moves.begin(), unopened, std::greater(),
          [&](const MoveScore& move) { return Sign() * move.findings.estimate; }));
    }
  }

  void AtTheEnd(const SearchResult& result) const {
    const Limits& limits = request_.options.limits;
    const StopReason reason = result.findings.stop_reason;
    EXPECT_LE(result.findings.counters.nodes,  // A move that ends the game is always looked at.
              limits.nodes.value_or(UINT32_MAX) + truths_.size());
    if (reason == StopReason::kSolved || reason == StopReason::kWindow)
      return ExpectSettled(result);
    EXPECT_TRUE((reason == StopReason::kDepth && limits.depth) ||
                (reason == StopReason::kNodes && limits.nodes) ||
                (reason == StopReason::kTime && limits.deadline));
    if (reason != StopReason::kDepth || limits.depth > Specimen::kEstimatedDepths) return;
    for (const MoveScore& move : result.moves) {
      const Findings<std::string>& found = move.findings;
      if (found.bounds.Clamp(found.value + 1) == found.bounds.Clamp(found.value - 1) + 2) {
        EXPECT_EQ(Sign() * found.estimate,
                  specimen_.Of(found.line.front()).estimates[*limits.depth - 1]);
      }
    }
  }

 private:
  double Sign() const { return static_cast<double>(specimen_.sign); }
  bool unwindowed() const { return request_.options.window.low == -kInfinity; }

  void ExpectTrueOf(Value truth, const Findings<std::string>& found) const {
    EXPECT_EQ(found.bounds.Clamp(specimen_.sign * truth), specimen_.sign * truth);
    EXPECT_EQ(found.bounds.Clamp(found.value), found.value);
    EXPECT_TRUE(Engine::Describe(specimen_.Request(found.line)).ok());
    if (found.bounds.exact()) {
      EXPECT_EQ(specimen_.Of(found.line.front()).value, truth);
    }
  }

  void ExpectSettled(const SearchResult& result) const {
    const Window& window = request_.options.window;
    const auto settled = [&](Bounds bounds) {
      return bounds.exact() || bounds.upper <= window.low || bounds.lower >= window.high;
    };
    EXPECT_TRUE(settled(result.findings.bounds));
    EXPECT_EQ(result.findings.bounds.exact(), result.findings.stop_reason == StopReason::kSolved);
    const Limits& limits = request_.options.limits;
    for (size_t rank = 0; const MoveScore& move : result.moves) {
      const Findings<std::string>& found = move.findings;
      EXPECT_TRUE(settled(found.bounds));
      if (!unwindowed()) continue;
      EXPECT_EQ(specimen_.sign * found.value, truths_[rank++]);
      if (limits.nodes || limits.deadline || limits.depth) continue;
      EXPECT_TRUE(Engine::Describe(specimen_.Request(found.line))->outcome);
    }
  }

  const Specimen& specimen_;
  const SearchRequest& request_;
  std::vector<Value> truths_;  // Of the moves that are allowed, best first.
};

Selection RandomSelection(const Specimen& specimen, Dice& dice) {
  Selection selection;
  if (dice.OneIn(3)) {
    selection.only.resize(dice.Between(1, 3));
    for (std::string& move : selection.only) move = dice.Pick(specimen.options).move;
  }
  if (!selection.only.empty() && dice.OneIn(2)) return selection;
  selection.all = dice.OneIn(2);
  if (!selection.all) selection.top = dice.Between(1, 3);
  return selection;
}

TEST(Ranking, AgreesWithMinimaxUnderAnyAlgorithmWindowAndLimits) {
  const std::unique_ptr<Engine> engines[] = {NewEngine(4, kTinyTableBytes), NewEngine(2)};
  for (int seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    Dice dice(seed);
    const Specimen specimen = RandomSpecimen(dice);
    const Value near = specimen.sign * dice.Pick(specimen.options).value;
    Trial trial = RandomTrial(near, 4, dice);
    if (dice.OneIn(2)) trial.algorithm = dice.Pick(Engine::Algorithms());
    if (!dice.OneIn(3)) Restrict(trial.options, near, dice);
    SearchRequest request{specimen.Request(), std::string(trial.algorithm), trial.options};
    request.selection = RandomSelection(specimen, dice);
    SCOPED_TRACE(
        fmt::format("seed {}: {} {}; {}", seed, specimen.game, specimen.text, Describe(trial)));

    const RankingCheck check(specimen, request);
    ProgressCallback watch;
    if (dice.OneIn(2)) watch = [&](const SearchResult& progress) { check.Always(progress); };
    const SearchResult result = engines[seed % 2]->Search(request, {}, watch).value();
    check.Always(result);
    check.AtTheEnd(result);
  }
}

SearchResult RankOnAWideBoard(Limits limits, Selection selection, const StopSignal& stop = {}) {
  return NewEngine()
      ->Search({.position = {"connect4:9x8", "55"},
                .options = {.limits = limits},
                .selection = std::move(selection)},
               stop)
      .value();
}

TEST(Ranking, TheBestFewAreThoseOfAllAtLessCost) {
  const SearchResult all = RankOnAWideBoard({.depth = 7}, {.all = true});
  const SearchResult top = RankOnAWideBoard({.depth = 7}, {.top = 2});
  ASSERT_EQ(top.moves.size(), 2);
  for (const size_t rank : {0, 1}) {
    EXPECT_EQ(top.moves[rank].findings.estimate, all.moves[rank].findings.estimate);
  }
  EXPECT_EQ(top.findings.estimate, RankOnAWideBoard({.depth = 7}, {}).findings.estimate);
  EXPECT_LT(top.findings.counters.nodes, all.findings.counters.nodes * 2 / 3);
}

TEST(Ranking, ALimitIsSharedAndUsedUp) {
  const SearchResult result = RankOnAWideBoard({.nodes = 50'000}, {.all = true});
  EXPECT_EQ(result.findings.stop_reason, StopReason::kNodes);
  EXPECT_THAT(result.findings.counters.nodes,
              testing::AllOf(testing::Gt(49'000), testing::Le(50'000)));
  for (const MoveScore& move : result.moves) EXPECT_GE(move.findings.depth, 5);
}

TEST(Ranking, AStoppedSearchStillScoresEveryMove) {
  StopSignal stop;
  stop.Stop(StopReason::kShutdown);
  const SearchResult result = RankOnAWideBoard({}, {.all = true}, stop);
  EXPECT_EQ(result.findings.stop_reason, StopReason::kShutdown);
  EXPECT_EQ(result.moves.size(), 9);
}

TEST(Ranking, BadSelectionsAreRefusedWithTheFieldAtFault) {
  const PositionRequest tree{"tree", "[1,2]"};
  const std::string wide = fmt::format("width={},depth=1", kMaxScoredMoves + 1);
  const std::vector<std::pair<SearchRequest, std::string>> cases = {
      {{.position = tree, .selection = {.only = {"0", "7"}}}, "options.only_moves: move 2: "},
      {{.position = tree, .selection = {.skill = 11}}, "options.skill: "},
      {{.position = tree, .trace = true, .selection = {.all = true}}, "options.trace: "},
      {{.position = tree, .proof = proof::Budget{}, .selection = {.only = {"0"}}},
       "options.only_moves: a proof"},
      {{.position = {"generated", wide}, .selection = {.top = 1}}, "position: it has 1001 moves"}};
  for (const auto& [request, message] : cases) {
    EXPECT_THAT(Refusal(NewEngine()->Search(request, {}).status()), testing::StartsWith(message));
  }
}

}  // namespace
}  // namespace cutnode
