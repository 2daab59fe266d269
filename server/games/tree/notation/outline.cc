#include "games/tree/notation/outline.h"

#include <algorithm>
#include <utility>

#include "fmt/format.h"

namespace cutnode::tree {
namespace {

constexpr int kMaxOutlineDepth = 16;
constexpr Move kMaxOutlineWidth = 20;

// Ends the current line with the node, and draws `depth` levels below it.
void DrawNode(const TreeGame& game, const TreeGame::State& state, int depth,
              const std::string& indent, std::string& out) {
  const Node& node = game.graph().nodes[state.node];
  if (node.leaf()) {
    out += fmt::format("{}\n", node.value);
    return;
  }
  out += game.SideName(state.side);
  if (depth == 0) {
    out += fmt::format(" (width {}, depth {})\n", node.width, node.height);
    return;
  }
  out += '\n';
  const Move shown = std::min(node.width, kMaxOutlineWidth);
  for (Move move = 0; move < shown; ++move) {
    out += fmt::format("{}{}: ", indent, game.MoveName(state, move));
    DrawNode(game, game.Play(state, move), depth - 1, indent + "  ", out);
  }
  if (shown < node.width) out += fmt::format("{}... {} more\n", indent, node.width - shown);
}

}  // namespace

std::string Outline(const TreeGame& game, const TreeGame::State& root) {
  std::string best;
  for (int depth = 0; depth <= std::min(game.Height(root), kMaxOutlineDepth); ++depth) {
    std::string deeper = game.Height(root) == 0 ? "Leaf: " : "";
    DrawNode(game, root, depth, "  ", deeper);
    if (std::cmp_greater(std::ranges::count(deeper, '\n'), kMaxOutlineLines)) break;
    best = std::move(deeper);
  }
  return best;
}

}  // namespace cutnode::tree
