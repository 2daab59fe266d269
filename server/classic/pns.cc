// Proof-number search of "value >= gamma", repeated with other gammas until the value is known.
//
// A node's proof number is the fewest open nodes that must reach gamma for it to do so, and its
// disproof number the fewest that must fall short. Each step expands an open node that lies in
// both a smallest proof tree and a smallest disproof tree. Children are evaluated as they are
// generated, and a subtree is dropped as soon as it is solved.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <numeric>
#include <utility>
#include <vector>

#include "classic/inquiry.h"
#include "classic/methods.h"

namespace cutnode::classic {
namespace {

struct ProofTree {
  static constexpr uint32_t kNever = std::numeric_limits<uint32_t>::max();

  ProofTree(Node n, std::pmr::memory_resource* memory)
      : v(n.max() ? -kInfinity : kInfinity), move(n.last_move()), children(memory) {}

  bool solved() const { return proof == 0 || disproof == 0; }

  uint32_t proof = 1;
  uint32_t disproof = 1;
  Value v;        // The best of the solved children: once this is solved, its fail-soft answer.
  Move move;      // That leads here.
  Move best = 0;  // That gives v.
  std::pmr::vector<ProofTree> children;  // The unsolved ones. None while this is open.
};

class ProofSearch {
 public:
  explicit ProofSearch(Value gamma) : gamma_(gamma) {}

  // Expands the most-proving node below `n`, and goes on for as long as the numbers of `n` stay
  // the same, since the next descent from the root would come here again.
  void Develop(Node n, ProofTree& t) const {
    const std::pair numbers(t.proof, t.disproof);
    do {
      if (t.children.empty()) {
        Expand(n, t);
      } else {
        const auto c = std::ranges::min_element(t.children, {},
                                                n.max() ? &ProofTree::proof : &ProofTree::disproof);
        Develop(n.After(c->move), *c);
        if (c->solved()) {
          Absorb(n, t, c->v, c->move);
          t.children.erase(c);
        }
      }
      Update(n, t);
    } while (numbers == std::pair(t.proof, t.disproof));
  }

 private:
  void Expand(Node n, ProofTree& t) const {
    for (size_t index = 0; index < n.width() && !CutOff(n, t); ++index) {
      const Node c = n.Child(index);
      if (const auto v = c.Visit(gamma_ - 1, gamma_)) {
        Absorb(n, t, *v, c.last_move());
      } else {
        t.children.emplace_back(c, t.children.get_allocator().resource());
      }
    }
  }

  // Takes in the answer of a solved child.
  static void Absorb(Node n, ProofTree& t, Value v, Move move) {
    if (n.max() ? v <= t.v : v >= t.v) return;
    t.v = v;
    t.best = move;
  }

  // Whether one child has settled the test in favour of the player at `n`.
  bool CutOff(Node n, const ProofTree& t) const { return n.max() == (t.v >= gamma_); }

  // At a Max node, proof is the children's minimum and disproof their sum; dually at a Min node.
  void Update(Node n, ProofTree& t) const {
    if (CutOff(n, t)) t.children.clear();
    uint32_t least = CutOff(n, t) ? 0 : ProofTree::kNever;
    uint64_t sum = CutOff(n, t) ? ProofTree::kNever : 0;
    for (const ProofTree& c : t.children) {
      least = std::min(least, n.max() ? c.proof : c.disproof);
      sum += n.max() ? c.disproof : c.proof;
    }
    t.proof = least;
    t.disproof = static_cast<uint32_t>(std::min<uint64_t>(sum, ProofTree::kNever));
    if (!n.max()) std::swap(t.proof, t.disproof);
  }

  Value gamma_;
};

}  // namespace

void ProofNumberSearch(Inquiry& inquiry) {
  const Node root = inquiry.root();
  for (Value gamma = inquiry.gammas().Clamp(inquiry.guess()); !inquiry.settled();) {
    TreeMemory memory(inquiry.budget());
    auto& t = memory.Make<ProofTree>(root, &memory);
    root.Visit(gamma - 1, gamma);
    while (!t.solved()) ProofSearch(gamma).Develop(root, t);
    inquiry.Probed(gamma, t.v, t.best);
    gamma = std::midpoint(inquiry.gammas().lower, inquiry.gammas().upper);
  }
}

}  // namespace cutnode::classic
