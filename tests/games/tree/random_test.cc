// Random graphs, read from both forms, against a plain model.
#include <gtest/gtest.h>

#include <random>

#include "fixtures.h"

namespace cutnode::tree {
namespace {

using Model = std::vector<PlainNode>;

// Children come after their parents, so there is no cycle.
Model RandomModel(std::mt19937& random) {
  const auto below = [&](size_t count) { return static_cast<uint32_t>(random() % count); };
  Model nodes(1 + below(16));
  for (uint32_t i = 0; i < nodes.size(); ++i) {
    PlainNode& node = nodes[i];
    if (below(3) == 0) node.player = below(2) == 0 ? Side::kMax : Side::kMin;
    if (below(3) == 0) node.name = "\"m\\" + std::to_string(i);
    for (uint32_t child = i + 1; child < nodes.size(); ++child) {
      if (below(3) == 0) node.children.push_back(child);
    }
    std::ranges::shuffle(node.children, random);
    if (node.children.empty()) node.value = static_cast<int32_t>(random());
  }
  return nodes;
}

struct Solved {
  Value value = 0;
  int height = 0;
};

// Solves the model, and on the way compares the game with it at every node.
Solved Compare(const Model& model, uint32_t index, Side in_turn, const TreeGame& game,
               const TreeGame::State& state) {
  const PlainNode& node = model[index];
  const Side side = node.player.value_or(in_turn);
  EXPECT_EQ(game.Mover(state), side);
  EXPECT_EQ(game.LegalMoves(state).size(), node.children.size());
  Solved solved = {node.value.value_or(0)};
  for (Move move = 0; move < node.children.size(); ++move) {
    const std::string& name = model[node.children[move]].name;
    EXPECT_EQ(game.MoveName(state, move), name.empty() ? std::to_string(move) : name);
    EXPECT_EQ(*game.ParseMove(state, game.MoveName(state, move)), move);
    const Solved child =
        Compare(model, node.children[move], Opponent(side), game, game.Play(state, move));
    if (move == 0 || (child.value > solved.value) == (side == Side::kMax)) {
      solved.value = child.value;
    }
    solved.height = std::max(solved.height, child.height + 1);
  }
  EXPECT_EQ(Minimax(game, state), solved.value);
  EXPECT_EQ(game.Height(state), solved.height);
  return solved;
}

TEST(RandomTrees, ListAndTextAgreeWithTheModelAlongALine) {
  std::mt19937 random(1);
  for (int round = 0; round < 1000 && !HasFailure(); ++round) {
    const Model model = RandomModel(random);
    const TreeGame game = MustOpen(Flatten(model));
    Compare(model, 0, Side::kMax, game, game.Root());
    for (TreeGame::State state = game.Root();;) {
      const std::string text = game.Text(state, {});
      SCOPED_TRACE(text);
      const TreeGame reread = MustOpen(text);
      Compare(model, state.node, state.side, reread, reread.Root());
      EXPECT_EQ(reread.Text(reread.Root(), {}), text);
      if (game.Outcome(state)) break;
      state = game.Play(state, random() % game.LegalMoves(state).size());
    }
  }
}

TEST(RandomTrees, DamagedTextIsReadOrRefusedWithItsPlace) {
  constexpr std::string_view kBytes = "[]{}\",: \n-.e019nx\\\xff";
  std::mt19937 random(2);
  for (int round = 0; round < 5000; ++round) {
    const TreeGame game = MustOpen(Flatten(RandomModel(random)));
    std::string text = game.Text(game.Root(), {});
    text.replace(random() % text.size(), random() % 3, 1, kBytes[random() % kBytes.size()]);
    const std::string refusal = Refusal(text);
    ASSERT_TRUE(refusal == "not refused" || refusal.starts_with("line ")) << text << refusal;
    ASSERT_EQ(refusal.find('\xff'), std::string::npos) << text;
  }
}

}  // namespace
}  // namespace cutnode::tree
