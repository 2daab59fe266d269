// Young Brothers Wait: the loop over one node's children, for every kind of probe.
#pragma once

#include <cstddef>
#include <cstdint>

#include "search/parallel/node_type.h"
#include "search/parallel/worker.h"

namespace cutnode {

// A node whose children are about to be searched.
struct Parent {
  size_t children;
  Value gamma;
  NodeType type;
  Value omitted = -kInfinity;  // No move that is not among the children is worth more.
  int height = 0;
  bool tall = false;       // Likely to be worth sharing before any child is measured.
  bool promising = false;  // Its eldest child is so likely to fail that others need not wait.
};

// A guess at the size of each child from `turn` on, or 0 if they must wait. The elder ones took
// `work` nodes.
inline uint64_t SizeToShare(const Worker& worker, const SplitRule& rule, const Parent& parent,
                            size_t turn, uint64_t work) {
  if (turn + 1 == parent.children) return 0;
  if (turn > 0) return rule.Allows(parent.type, turn, work) ? work / turn + 1 : 0;
  const bool allowed = rule.AllowsAtOnce(parent.promising, parent.tall);
  return allowed && worker.has_company() ? parent.height : 0;
}

// Searches the children in turn until one reaches gamma, and shares them out when `rule` allows.
// The choice's index is a turn, and its value may be kStopped.
//
// `search(Worker*, turn)` gives a child's value for the parent, or kStopped; several threads may be
// in it at once. `prepare()` is called at most once, before any child but the eldest is searched,
// and while no other thread is at this node.
template <class Search, class Prepare = void (*)()>
[[gnu::always_inline]] inline Choice SearchBrothers(
    Worker& worker, const SplitRule& rule, const Parent& parent, const Search& search,
    const Prepare& prepare = [] {}) {
  const uint64_t start = worker.counters().nodes;
  Choice best{parent.omitted};
  for (size_t turn = 0; turn < parent.children && best.value < parent.gamma; ++turn) {
    const uint64_t size = SizeToShare(worker, rule, parent, turn, worker.counters().nodes - start);
    if (turn == 1 || (turn == 0 && size != 0)) prepare();
    const Choice choice =
        size == 0 ? Choice{search(&worker, turn), turn}
                  : worker.Share({turn, parent.children, parent.gamma, size, turn == 0}, search);
    if (choice.value == kStopped) return choice;
    if (choice.value > best.value) best = choice;
    if (size != 0) break;
  }
  CountPrediction(parent.type, best.value >= parent.gamma, worker.counters());
  return best;
}

}  // namespace cutnode
