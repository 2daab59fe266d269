// How much the selective search dares to leave out. Margins are in hundredths of the least piece.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "search/history.h"
#include "search/node_type.h"
#include "search/value.h"

namespace cutnode::selectivity {

// An estimate's key holds the count of plies without progress once so few are left.
inline constexpr int kClockPlies = 24;

// An entry gives way to one that is at most this much shallower.
inline constexpr int kMaxDepthLost = 3;

// A node that stands this far above gamma is taken to stay there. It is `rising` if its side stood
// worse a move ago.
inline constexpr int kMaxStandingDepth = 6;
constexpr Value StandingMargin(int depth, bool rising) {
  return 20 + 70 * (depth - static_cast<int>(rising));
}

// A pass is tried where a cut-off is expected, or where the evaluation alone makes one likely.
inline constexpr int kMinPassDepth = 2;
constexpr Value PassMargin(NodeType type) { return type == NodeType::kCut ? 0 : 25; }
// All but the shallowest leave a ply, in which a quiet threat can show.
constexpr int DepthAfterPass(int depth, Value surplus) {
  const int reduction = 3 + depth / 4 + static_cast<int>(std::min<Value>(surplus / 200, 2));
  return std::max(depth - reduction, depth > kMinPassDepth ? 1 : 0);
}

// From this depth, a node that the table has no move for is searched a ply less: it is new to the
// search, and so seldom matters.
inline constexpr int kMinUnguidedDepth = 4;

// Up to this depth, quiet moves are dropped if they are late, or would have to gain too much,
inline constexpr int kMaxPruningDepth = 6;
constexpr size_t LateTurn(int depth) { return 3 + 5 * depth * depth / 4; }
inline constexpr size_t kThreatenedWidth = 2;
constexpr Value QuietMargin(int depth) { return 60 + 90 * depth; }
// and any move if it loses this much by exchange.
constexpr Value ExchangeMargin(int depth) { return 90 * depth; }

// Beyond the horizon, a gain is tried only if it comes this close to gamma.
inline constexpr Value kGainMargin = 160;

// The plies that a late move is first searched without. Where a cut-off was predicted and the
// promising moves have failed, the others are the least likely to bring it.
inline constexpr int kMinReducedDepth = 3;
inline constexpr size_t kFirstReducedTurn = 2;
constexpr int Reduction(int depth, size_t turn, NodeType predicted, int merit) {
  const auto quarter_octaves = [](size_t number) {
    return static_cast<int>(std::bit_width(number * number * number * number)) - 1;
  };
  const int sixteenths = 2 + quarter_octaves(depth) * quarter_octaves(turn + 1) / 5 +
                         (predicted == NodeType::kCut ? 6 : 0) - 48 * merit / History::kMaxMerit;
  return sixteenths / 16;
}

}  // namespace cutnode::selectivity
