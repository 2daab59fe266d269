// MT-SSS with an MT that backs up both f- and f+ on every visit.
//
// MT then enters a node only if f- < gamma <= f+, so h- < gamma <= h+ and the node is alive. SSS*
// and the one-bound MT-SSS may go on below a node whose two bounds have met.

#include <algorithm>
#include <memory_resource>
#include <vector>

#include "classic/inquiry.h"
#include "classic/methods.h"

namespace cutnode::classic {
namespace {

// A node of the search tree. The younger children, which are still open, are not stored.
struct SearchTree {
  explicit SearchTree(std::pmr::memory_resource* memory) : children(memory) {}

  Bounds f;
  std::pmr::vector<SearchTree> children;
};

// The minimax rule, on both bounds.
Bounds Minimaxed(Node n, const SearchTree& s) {
  const auto choose = [&](Value a, Value b) { return n.max() ? std::max(a, b) : std::min(a, b); };
  Bounds f = s.children.size() < n.width() ? Bounds{} : s.children.front().f;
  for (const SearchTree& c : s.children) {
    f = {choose(f.lower, c.f.lower), choose(f.upper, c.f.upper)};
  }
  return f;
}

// Narrows the bounds of `n` until they decide "f(n) >= gamma".
void Mt(Node n, Value gamma, SearchTree& s) {
  const bool leaf = n.Visit(gamma - 1, gamma).has_value();
  s.f = n.bounds();
  if (leaf) return;
  for (size_t index = 0; index < n.width(); ++index) {
    if (index == s.children.size()) s.children.emplace_back(s.children.get_allocator().resource());
    SearchTree& c = s.children[index];
    if (!c.f.Decides(gamma)) Mt(n.Child(index), gamma, c);
    if (n.max() ? c.f.lower >= gamma : c.f.upper < gamma) break;
  }
  s.f = s.f & Minimaxed(n, s);
}

// The first child that is known to give the player at `n` this value, or the number stored.
size_t Attaining(Node n, const SearchTree& s, Value value) {
  const auto attains = [&](const SearchTree& c) {
    return n.max() ? c.f.lower >= value : c.f.upper <= value;
  };
  return std::ranges::find_if(s.children, attains) - s.children.begin();
}

std::vector<Move> CriticalPath(Node n, const SearchTree& root) {
  std::vector<Move> line;
  for (const SearchTree* s = &root;;) {
    const size_t best = Attaining(n, *s, root.f.lower);
    if (best == s->children.size()) return line;
    line.push_back(n.move(best));
    s = &s->children[best];
    n = n.After(line.back());
  }
}

}  // namespace

void MtSssAlive(Inquiry& inquiry) {
  const Node root = inquiry.root();
  TreeMemory memory(inquiry.budget());
  auto& s = memory.Make<SearchTree>(&memory);
  while (!inquiry.settled()) {
    const Value gamma = inquiry.gammas().upper;
    Mt(root, gamma, s);
    const size_t best = Attaining(root, s, root.max() ? s.f.lower : s.f.upper);
    const Move move = root.move(best < s.children.size() ? best : 0);
    inquiry.Prove(s.f, move);
    inquiry.Probed(gamma, s.f.Answer(gamma), move);
  }
  if (s.f.exact()) inquiry.SetLine(CriticalPath(root, s));
}

}  // namespace cutnode::classic
