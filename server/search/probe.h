// What every kind of probe has in common: the question that it puts to a node, and the answer.
//
// A probe tests "value >= gamma", fail-soft. An answer at or above gamma is a lower bound, one
// below it an upper bound, and kStopped is neither.
#pragma once

#include <cstdint>

#include "search/game.h"
#include "search/parallel/node_type.h"
#include "search/parallel/worker.h"

namespace cutnode {

// How far a probe looks.
enum class Reach : uint8_t { kEnd, kHorizon };

struct Test {
  Value gamma;
  int depth;  // Moves to the horizon; 0 throughout a probe that has none.
  NodeType type;
  // Counts from 1 in a selective pass, whose answers are only likely: see HasProbCut.
  uint8_t pass = 0;
  int16_t eager_height = 0;  // From this height a node may be shared before its eldest returns.
};

struct RootAnswer {
  Value value;
  Move move;  // Attains the value if that reaches gamma; meaningless otherwise.
};

inline Value Leaf(Worker& worker, Value value) {
  ++worker.counters().leaves;
  return value;
}

// The opponent's answer, as the other side sees it.
constexpr Value Negated(Value answer) { return answer == kStopped ? kStopped : -answer; }

// "value >= gamma" fails for one side exactly when "value >= 1 - gamma" holds for the other.
constexpr Value OpponentsGamma(Value gamma) { return 1 - gamma; }

}  // namespace cutnode
