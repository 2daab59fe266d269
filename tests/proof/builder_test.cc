#include "proof/builder.h"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <thread>

#include "../games/connect4/grid.h"
#include "proof/checker/rules_list.h"
#include "proving.h"
#include "search/parallel/pool.h"
#include "sketch.h"
#include "tests/search/oracle.h"

namespace cutnode::proof {
namespace {

// Its proof has thousands of nodes.
constexpr std::string_view kMiddleGame = "6323454652623215";

Bounds Wanted(Value truth, Window window) {
  if (truth >= window.high) return {.lower = window.high};
  if (truth <= window.low) return {.upper = window.low};
  return Bounds::Exactly(truth);
}

// Whatever the search, it gives the proof that is wanted; only a limit may leave it with none.
void ExpectProof(Engine& engine, PositionRequest position, Value truth, Dice& dice) {
  Trial trial = RandomTrial(truth, engine.threads(), dice);
  Restrict(trial.options, truth, dice);
  SCOPED_TRACE(cutnode::Describe(trial));
  const absl::StatusOr<Built> built = TryProof(engine, std::move(position), trial);
  if (!built.ok()) {
    const Limits& limits = trial.options.limits;
    EXPECT_TRUE((absl::IsDeadlineExceeded(built.status()) && limits.deadline) ||
                (absl::IsFailedPrecondition(built.status()) && (limits.nodes || limits.depth)))
        << built.status();
    return;
  }
  EXPECT_EQ(built->claim, Wanted(truth, trial.options.window));
  EXPECT_EQ(ProvenClaim(built->file), built->claim);
  EXPECT_EQ(Verify(built->file).value().ruling.census, built->census);
}

TEST(Builder, GivesTheWorkedExampleSevenLeavesWithEveryAlgorithm) {
  const std::string_view tree =
      "[[[[41,5],[12,90]],[[101,80],[20,30]]],[[[10,80],[36,35]],[[50,36],[25,3]]]]";
  for (const std::string_view algorithm : Engine::Algorithms()) {
    const Built built = TryProof(*NewEngine(), {"tree", tree}, {algorithm}).value();
    EXPECT_EQ(ProvenClaim(built.file), Bounds::Exactly(35)) << algorithm;
    EXPECT_EQ(built.census.leaves, 7) << algorithm;
  }
}

TEST(Builder, ProvesRandomTrees) {
  Dice dice(1);
  const std::unique_ptr<Engine> engine = NewEngine(3, kTinyTableBytes);
  for (int round = 0; round < 600 && !HasFailure(); ++round) {
    const RandomTree tree(static_cast<int>(dice.Between(1, 30)), dice);
    RandomTree::Place place = tree.Root();
    PositionRequest position{.source = tree.Flat()};
    if (tree.Width(place) > 0 && dice.OneIn(3)) {
      place = tree.Child(place, 0);
      position.moves = {"0"};
    }
    ExpectProof(*engine, std::move(position), tree.Minimax(place), dice);
  }
}

TEST(Builder, ProvesGeneratedTrees) {
  Dice dice(2);
  const std::unique_ptr<Engine> engine = NewEngine(3, kTinyTableBytes);
  for (int seed = 0; seed < 60 && !HasFailure(); ++seed) {
    const std::string spec = fmt::format("model={},width=1..4,depth={},range=9,seed={},path=0",
                                         dice.Pick({"independent", "incremental", "prescribed"}),
                                         dice.Between(1, 7), seed);
    const Value truth = MustSearch(*engine, "generated", spec, {"minimax"}).findings.value;
    ExpectProof(*engine, {"generated", spec}, truth, dice);
  }
}

TEST(Builder, ProvesConnectFourOnEveryBoard) {
  Dice dice(3);
  const std::unique_ptr<Engine> engine = NewEngine(3, kTinyTableBytes);
  for (const connect4::Size size : connect4::kSizes) {
    const connect4::Grid grid(size);
    for (int round = 0; round < 8 && !HasFailure(); ++round) {
      const std::vector<Move> moves = grid.MovesUntil(static_cast<int>(dice.Between(1, 10)), dice);
      const std::string text = connect4::TextOf(moves);
      SCOPED_TRACE(connect4::NameOf(size) + " " + text);
      const Value truth = Oracle(grid).ValueOf(connect4::After(grid, moves));
      ExpectProof(*engine, {connect4::NameOf(size), text}, truth, dice);
    }
  }
}

// Other searches come and go, so helpers are called away in the middle of their work.
TEST(Builder, ProvesOnThreadsThatComeAndGo) {
  const std::unique_ptr<Engine> engine = NewEngine(4);
  const std::jthread other([&](const std::stop_token& done) {
    while (!done.stop_requested()) {
      MustSearch(*engine, "connect4", "", {.options = {.limits = {.nodes = 3000}, .cold = true}});
    }
  });
  const Trial trial{.options = {.cold = true, .split_everywhere = true}};
  for (const char* game : {"connect4:5x4", "connect4:4x5", "connect4:4x6"}) {
    const Built built = TryProof(*engine, {game, ""}, trial).value();
    EXPECT_EQ(ProvenClaim(built.file), Bounds::Exactly(0)) << game;
    EXPECT_EQ(Verify(built.file).value().ruling.census, built.census) << game;
  }
  // So many replies are shared in runs.
  const std::string_view wide = "width=70,depth=3,first_best=1,value=5";
  const size_t bytes = TryProof(*engine, {"generated", wide}).value().file.size();
  EXPECT_EQ(ProvenClaim(TryProof(*engine, {"generated", wide}, trial).value().file),
            Bounds::Exactly(5));
  EXPECT_EQ(TryProof(*engine, {"generated", wide}, trial, {bytes / 2}).status(),
            TooLargeError(bytes / 2));
}

TEST(Builder, WritesTheSecondVersionOnlyForAGameWithLemmas) {
  const auto uses_lemmas = [](PositionRequest position) {
    const std::string file = TryProof(*NewEngine(), std::move(position)).value().file;
    return ReadProof(file).value().uses_lemmas();
  };
  EXPECT_TRUE(uses_lemmas({"connect4", "4455"}));
  EXPECT_FALSE(uses_lemmas({"tree", "[[3,5],[2,9]]"}));
}

TEST(Builder, ReusesAColdSearch) {
  const std::unique_ptr<Engine> engine = NewEngine();
  const Trial cold{.options = {.threads = 1, .cold = true}};
  const auto prove = [&](size_t max_bytes) {
    return TryProof(*engine, {"connect4:6x5", ""}, cold, {max_bytes}).value().file;
  };
  const std::string file = prove(1 << 26);
  EXPECT_TRUE(prove(file.size()) == file);
}

TEST(Builder, StopsWhileItBuilds) {
  const std::string_view tree = "width=8,depth=10,first_best=1";
  // Memory is first asked for once the search has found the value.
  const auto outcome = [&](Limits limits, const std::function<bool(StopSignal&, size_t)>& grant) {
    StopSignal stop;
    bool began = false;
    const Budget budget{.allot = [&](size_t /*text_bytes*/, size_t bytes) {
      began = true;
      return grant(stop, bytes) ? absl::OkStatus() : absl::ResourceExhaustedError("no room");
    }};
    const Trial trial{.options = {.limits = limits}};
    const absl::Status status =
        TryProof(*NewEngine(), {"generated", tree}, trial, budget, stop).status();
    EXPECT_TRUE(began);
    return status.code();
  };
  const auto raising = [](StopReason reason) {
    return [reason](StopSignal& stop, size_t) { return stop.Stop(reason), true; };
  };
  using enum absl::StatusCode;
  EXPECT_EQ(outcome({}, raising(StopReason::kCancelled)), kCancelled);
  EXPECT_EQ(outcome({}, raising(StopReason::kShutdown)), kUnavailable);
  EXPECT_EQ(outcome({}, [](StopSignal&, size_t bytes) { return bytes < 100'000; }),
            kResourceExhausted);

  const uint64_t solving = MustSearch(*NewEngine(), "generated", tree).findings.counters.nodes;
  EXPECT_EQ(outcome({.nodes = solving * 7 / 4}, raising(StopReason::kRunning)),
            kFailedPrecondition);

  const Clock::time_point deadline = Clock::now() + std::chrono::seconds(2);
  const auto dawdle = [&](StopSignal&, size_t) {
    return std::this_thread::sleep_until(deadline), true;
  };
  EXPECT_EQ(outcome({.deadline = deadline}, dawdle), kDeadlineExceeded);
}

// Vouches for one move, legal or not.
class Flatterer final : public Adviser {
 public:
  explicit Flatterer(Move move) : move_(move) {}

  void Play(Move /*move*/) override {}
  void Undo() override {}
  std::unique_ptr<Adviser> Fork() const override { return std::make_unique<Flatterer>(move_); }
  std::optional<Move> Find(Worker& /*worker*/, Value /*gamma*/) override { return move_; }
  bool Keeps(Worker& /*worker*/, Move /*move*/, Value /*gamma*/) override { return true; }

 private:
  Move move_;
};

TEST(Builder, WritesNoFalseProofOnWrongAdvice) {
  Pool pool(3);
  const StopSignal stop;
  for (const Move move : {0, 1, 99}) {
    const auto build = [&](std::string_view game, std::string_view position) {
      Flatterer adviser(move);
      Owner owner(pool, {.split_everywhere = true}, stop, kDefaultPollInterval);
      return Build(game, position, {.lower = 4}, adviser, {}, owner).status();
    };
    EXPECT_TRUE(absl::IsInternal(build("tree", "[[3,5],[2,9]]")));
    EXPECT_TRUE(absl::IsInternal(build("connect4", kMiddleGame)));
  }
}

// The checker may accept a changed proof, but only of a claim that is true.
TEST(Builder, NoChangedByteProvesAFalseClaim) {
  Dice dice(4);
  int refused = 0;
  for (int round = 0; round < 40; ++round) {
    const RandomTree tree(20, dice);
    const Value truth = tree.Minimax(tree.Root());
    if (std::abs(truth) > 3) continue;
    const std::string file = TryProof(*NewEngine(), {.source = tree.Flat()}).value().file;
    const Proof proof = ReadProof(file).value();
    const std::unique_ptr<RulesView> view = OpenRules(proof.game, proof.position).value();
    for (size_t offset = 0; offset < proof.graph.size(); ++offset) {
      std::string graph(proof.graph);
      for (graph[offset] = 0; graph[offset] < 40; ++graph[offset]) {
        for (const Bounds claim : {Bounds{.lower = truth + 1}, Bounds{.upper = truth - 1},
                                   Bounds::Exactly(truth + 1), Bounds::Exactly(truth - 1)}) {
          ASSERT_TRUE(Check({.claim = claim, .graph = graph}, *view).fault) << proof.position;
          ++refused;
        }
      }
    }
  }
  EXPECT_GT(refused, 10'000);
}

}  // namespace
}  // namespace cutnode::proof
