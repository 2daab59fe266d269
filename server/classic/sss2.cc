// SSS-2: SSS* as a sequence of null-window searches. All that it keeps between them is T, the max
// solution tree of the latest upper bound.

#include <algorithm>
#include <cstdint>
#include <memory_resource>
#include <utility>
#include <vector>

#include "classic/inquiry.h"
#include "classic/methods.h"

namespace cutnode::classic {
namespace {

// A node of T, with all children of a Max node and the single one of a Min node.
struct MaxTree {
  explicit MaxTree(std::pmr::memory_resource* memory) : children(memory) {}

  MaxTree& AddChild() { return children.emplace_back(children.get_allocator().resource()); }

  Value g = kInfinity;
  uint32_t choice = 0;  // Which child the single one is; at a Max node, the one that failed high.
  bool terminal = false;
  std::pmr::vector<MaxTree> children;
};

// Tests "f(n) >= gamma". If that fails, the empty tree `t` becomes the max solution tree.
Value Nws(Node n, Value gamma, MaxTree& t) {
  if (const auto leaf = n.Visit(gamma - 1, gamma)) {
    t.terminal = n.bounds().exact();
    return t.g = *leaf;
  }
  Value v = n.max() ? -kInfinity : kInfinity;
  if (n.max()) {
    for (uint32_t c = 0; v < gamma && c < n.width(); t.choice = c++) {
      v = std::max(v, Nws(n.Child(c), gamma, t.AddChild()));
    }
  } else {
    for (uint32_t c = 0; v >= gamma && c < n.width(); t.choice = c++) {
      t.children.clear();
      v = std::min(v, Nws(n.Child(c), gamma, t.AddChild()));
    }
  }
  if (v >= gamma) t.children.clear();
  return t.g = v;
}

// The same test for a node of T whose g is gamma. If it fails, `t` is brought up to date.
Value TNws(Node n, Value gamma, MaxTree& t) {
  if (t.terminal) return t.g;
  if (t.children.empty()) return Nws(n, gamma, t);  // Only its static bound was known.
  if (const auto leaf = n.Visit(gamma - 1, gamma)) {
    t.children.clear();
    return *leaf;
  }
  Value v = -kInfinity;
  if (n.max()) {
    for (uint32_t c = 0; v < gamma && c < n.width(); t.choice = c++) {
      MaxTree& child = t.children[c];
      v = std::max(v, child.g == gamma ? TNws(n.Child(c), gamma, child) : child.g);
    }
  } else {
    // The elder brothers of the single child have already failed high at a higher gamma.
    v = TNws(n.Child(t.choice), gamma, t.children.front());
    for (uint32_t c = t.choice + 1; v == gamma && c < n.width(); ++c) {
      v = std::min(v, Nws(n.Child(c), gamma, t.AddChild()));
      if (v < gamma) {  // update(T)
        std::swap(t.children.front(), t.children.back());
        t.choice = c;
      }
      t.children.pop_back();
    }
  }
  return t.g = v;
}

// After the last pass, the choices lie in both solution trees.
std::vector<Move> CriticalPath(Node n, const MaxTree& root) {
  std::vector<Move> line;
  for (const MaxTree* t = &root; !t->children.empty();) {
    line.push_back(n.move(t->choice));
    t = &t->children[n.max() ? t->choice : 0];
    n = n.After(line.back());
  }
  return line;
}

}  // namespace

void Sss2(Inquiry& inquiry) {
  const Node root = inquiry.root();
  TreeMemory memory(inquiry.budget());
  auto& t = memory.Make<MaxTree>(&memory);
  for (Value gamma = inquiry.gammas().upper; !inquiry.settled(); gamma = t.g) {
    const Value v = TNws(root, gamma, t);  // The first pass finds T empty, and is NWS.
    inquiry.Probed(gamma, v, root.move(t.choice));
    if (v >= gamma) inquiry.SetLine(CriticalPath(root, t));
  }
}

}  // namespace cutnode::classic
