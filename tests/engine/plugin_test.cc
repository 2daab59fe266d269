// Games from plugins under every algorithm, on many threads and in one table.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <future>
#include <string>
#include <vector>

#include "engine/catalog.h"
#include "tests/search/requests.h"

namespace cutnode {
namespace {

void AddExample(const std::string& name) {
  AddPlugin(plugin::LoadLibrary(CUTNODE_PLUGINS "/" + name + ".so").value()).value();
}

// A random position that is `plies` from the end of a random game.
std::string RandomEnding(const std::string& game, size_t plies, Dice& dice) {
  std::vector<std::string> line = {""};
  while (true) {
    const Description here = Engine::Describe({game, line.back()}).value();
    if (here.outcome) return line[line.size() - 1 - std::min(plies, line.size() - 1)];
    line.push_back(line.back() + " " + dice.Pick(here.legal_moves));
  }
}

// The variants have states of one size, so only their identities keep them apart in the table.
TEST(Plugins, EveryAlgorithmAgreesWithMinimax) {
  AddExample("mnk");
  AddExample("kalah");
  const std::unique_ptr<Engine> engine = NewEngine(4);
  Dice dice(1);
  for (int round = 0; round < 60; ++round) {
    const std::string game = dice.Pick({"mnk", "mnk:3,3,2", "mnk:9,1,3", "kalah:3,2", "kalah:2,3"});
    const std::string text = RandomEnding(game, 5, dice);
    Trial plain{"minimax"};
    if (dice.OneIn(3)) plain.options.limits.depth = static_cast<int>(dice.Between(1, 4));
    const auto truth = MustSearch(*engine, game, text, plain).findings;
    for (const std::string_view algorithm : Engine::Algorithms()) {
      Trial trial = RandomTrial(truth.value, 4, dice);
      trial.algorithm = algorithm;
      trial.options.guess.reset();
      trial.options.limits = plain.options.limits;
      const auto found = MustSearch(*engine, game, text, trial).findings;
      ASSERT_EQ(found.estimate, truth.estimate) << game << text << ": " << Describe(trial);
      ASSERT_EQ(found.bounds.exact(), truth.bounds.exact()) << game << text;
    }
  }
}

TEST(Plugins, VariantsWithTheSameStatesShareNoEntries) {
  AddExample("mnk");
  const std::unique_ptr<Engine> engine = NewEngine();
  for (const auto& [game, value] :
       {std::pair{"mnk:4,3,3", 1}, {"mnk:4,3,4", 0}, {"mnk:4,3,3", 1}}) {
    EXPECT_EQ(MustSearch(*engine, game, "").findings.bounds, Bounds::Exactly(value)) << game;
  }
  const uint64_t cold =
      MustSearch(*engine, "mnk:4,3,4", "", {.options = {.cold = true}}).findings.counters.nodes;
  EXPECT_LT(MustSearch(*engine, "mnk:4,3,4", "").findings.counters.nodes, cold / 4);
}

// A binary tree that never ends, though it says that it does. The state is a hash of the path.
constexpr cutnode_game kEndlessGame = {
    .version = CUTNODE_PLUGIN_VERSION,
    .size = sizeof(cutnode_game),
    .name = "endless",
    .open =
        [](const char*, cutnode_variant* variant, char*, size_t) {
          variant->state_size = sizeof(Key);
          variant->max_length = CUTNODE_MAX_LENGTH;
          variant->max_value = 1;
          return 1;
        },
    .start = [](const void*, void*) {},
    .player = [](const void*, const void* state) { return *static_cast<const char*>(state) & 1; },
    .outcome = [](const void*, const void*, int32_t*) { return 0; },
    .moves =
        [](const void*, const void*, cutnode_move* moves) {
          moves[0] = 0;
          moves[1] = 1;
          return size_t{2};
        },
    .play =
        [](const void*, void* state, cutnode_move move) {
          *static_cast<Key*>(state) = Extend(*static_cast<Key*>(state), move);
        },
    .move_name = [](const void*, const void*, cutnode_move move, char* text,
                    size_t) { text[0] = "lr"[move]; },
};

TEST(Plugins, AGameThatOverrunsItsLengthEndsEverySearchWithAnError) {
  AddPlugin(&kEndlessGame).value();
  const std::unique_ptr<Engine> engine = NewEngine(4);
  const auto search = [&](std::string_view algorithm) {
    SearchRequest request{{"endless"}, std::string(algorithm), {.split_everywhere = true}};
    const auto never = [](const SearchResult&) { ADD_FAILURE() << "progress from a faulty game"; };
    return engine->Search(std::move(request), {}, algorithm == "pvs" ? never : ProgressCallback())
        .status();
  };
  for (const std::string_view algorithm : {"mtdf", "mt-sss", "alphabeta", "pvs", "minimax"}) {
    std::future<absl::Status> beside = std::async(std::launch::async, search, "mtdf");
    for (const absl::Status& status : {search(algorithm), beside.get()}) {
      EXPECT_TRUE(absl::IsFailedPrecondition(status)) << algorithm;
      EXPECT_THAT(std::string(status.message()), testing::HasSubstr("max_length of 1000 moves"));
    }
  }
}

}  // namespace
}  // namespace cutnode
