// The question that a probe puts to a node, and its answer.
//
// An answer at or above gamma is a lower bound, one below it an upper bound, and kStopped is
// neither.
#pragma once

#include <cstdint>

#include "search/game.h"
#include "search/node_type.h"
#include "search/worker.h"

namespace cutnode {

struct Test {
  Value gamma;
  int depth;  // Moves to the horizon; 0 throughout a probe that has none.
  NodeType type;
  // From 1 in a selective probe to the end of the game, whose answer is only likely: see Foresees.
  uint8_t rehearsal = 0;
  int16_t tall = 0;  // From this height a node may be shared at once. TestRoot sets it.
};

struct RootAnswer {
  Value value;
  Move move;  // Attains the value if that reaches gamma; meaningless otherwise.
};

// Probes to the end and those with a horizon use different keys, so neither reads the other's
// entries.
enum class Reach : uint8_t { kEnd, kHorizon };

constexpr Key SpaceOf(Key identity, Reach reach) {
  return Extend(identity, static_cast<uint64_t>(reach));
}

inline Value Leaf(Worker& worker, Value value) {
  ++worker.counters().leaves;
  return value;
}

// Puts the parent's `test` to a child through `visit(Test)`, and answers as the parent sees it.
template <class Visit>
[[gnu::always_inline]] inline Value AskChild(bool same_side, Test test, const Visit& visit) {
  if (same_side) return visit(test);
  test.gamma = 1 - test.gamma;
  test.type = Opposite(test.type);
  const Value value = visit(test);
  return value == kStopped ? kStopped : -value;
}

}  // namespace cutnode
