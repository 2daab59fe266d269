// How much the selective search dares to leave out. Margins are in hundredths of a pawn.
//
// The numbers were judged together, by matches against the search without them at a few
// milliseconds a move. Judge a change in the same way.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "search/parallel/node_type.h"
#include "search/selective/history.h"
#include "search/value.h"

namespace cutnode::selectivity {

// An estimate's key holds the count of plies without progress once so few are left.
inline constexpr int kClockPlies = 24;

// An entry gives way to one that is at most this much shallower.
inline constexpr int kMaxDepthLost = 3;

// Reverse futility pruning: a node whose static evaluation is this far above gamma is taken to stay
// there. It is `improving` if its side stood worse a move ago.
inline constexpr int kMaxReverseFutilityDepth = 8;
constexpr Value ReverseFutilityMargin(int depth, bool improving) {
  return 20 + 70 * (depth - static_cast<int>(improving));
}

// A null move is tried where a cut-off is expected, or where the evaluation alone makes one likely.
inline constexpr int kMinNullMoveDepth = 2;
constexpr Value NullMoveMargin(NodeType type) { return type == NodeType::kCut ? 0 : 45; }
constexpr int DepthAfterNullMove(int depth, Value surplus) {
  return depth - 4 - depth / 4 - static_cast<int>(std::min<Value>(surplus / 200, 2));
}

// ProbCut: a gain that passes a test this much harder, with so many plies less, is taken to pass.
inline constexpr Value kProbCutMargin = 130;
inline constexpr int kProbCutReduction = 4;

// Singular extension: the table's move gains a ply if, at half the depth, all others fall short of
// its bound by the margin. That bound may come from a search so much shallower.
inline constexpr int kMinSingularDepth = 8;
inline constexpr int kMaxSingularDepthLost = 3;
constexpr Value SingularMargin(int depth) { return 2 * depth; }

// Internal iterative reduction: from this depth, a node that the table has no move for is searched
// a ply less. It is new to the search, and so seldom matters.
inline constexpr int kMinUnguidedDepth = 4;

// Moves are pruned only up to this depth.
inline constexpr int kMaxPruningDepth = 8;
// Late move pruning: the quiet moves from this turn on. A side under threat tries more of them.
constexpr size_t LateTurn(int depth, bool improving) {
  return improving ? 3 + 5 * depth * depth / 4 : 2 + 2 * depth * depth / 3;
}
inline constexpr size_t kThreatenedWidth = 2;
// Futility pruning: all quiet moves, if they would have to gain more than this.
constexpr Value FutilityMargin(int depth) { return 60 + 90 * depth; }
// History pruning: a quiet move with less merit than this.
constexpr int LeastMerit(int depth) { return -2500 * depth; }
// Any move that loses this much by static exchange evaluation. A check may lose a pawn more.
constexpr Value ExchangeMargin(int depth, bool checks) { return 90 * depth + (checks ? 100 : 0); }
inline constexpr int kMaxCheckPruningDepth = 3;

// Delta pruning: quiescence tries a gain only if it comes this close to gamma.
inline constexpr Value kDeltaMargin = 160;

// Late move reductions: the plies that a late move is first searched without. They grow with the
// logarithms of its depth and its turn. Where a cut-off was predicted and the promising
// moves have failed, the others are the least likely to bring it.
inline constexpr int kMinReducedDepth = 3;
constexpr size_t FirstReducedTurn(bool root) { return root ? 3 : 2; }
// More sixteenths of a ply. An error on the principal variation is the likeliest to reach the root.
// Where the table's move is a gain, no other is likely to be better.
constexpr int FurtherReduction(bool principal, bool improving, bool first_gains) {
  const int usual = improving ? 20 : 28;
  return (principal ? 2 : usual) + (first_gains ? 12 : 0);
}
constexpr int LateMoveReduction(int depth, size_t turn, NodeType predicted, int merit,
                                int further = 0) {
  const auto quarter_octaves = [](size_t number) {
    return static_cast<int>(std::bit_width(number * number * number * number)) - 1;
  };
  const int sixteenths = 2 + further + quarter_octaves(depth) * quarter_octaves(turn + 1) / 5 +
                         (predicted == NodeType::kCut ? 6 : 0) - 64 * merit / History::kMaxMerit;
  return sixteenths / 16;
}
// A reduced move that passes by this much gains a ply when it is searched again.
inline constexpr Value kSurpriseMargin = 45;

}  // namespace cutnode::selectivity
