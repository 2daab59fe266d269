// The answer that comes with a position, as on a line of a test suite. The search never reads it.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "search/value.h"

namespace cutnode {

// Any part may be lacking. Values are in reported terms (see GameInfo::has_winner), and moves are
// legal ones, as MoveName writes them.
struct Expected {
  struct MoveValue {
    std::string move;
    Value value = 0;  // Of the position, if this move is played.

    bool operator==(const MoveValue&) const = default;
  };

  // From a list that holds a best move, with values for the side to move. Unless it is `complete`,
  // a move that it leaves out may be as good.
  static Expected FromMoveValues(std::vector<MoveValue> listed, bool complete = true) {
    Expected expected{.move_values = std::move(listed)};
    if (expected.move_values.empty()) return expected;
    expected.value = std::ranges::max(expected.move_values, {}, &MoveValue::value).value;
    for (const auto& [move, value] : expected.move_values) {
      if (complete && value == expected.value) expected.best_moves.push_back(move);
      if (!complete && value != expected.value) expected.avoid_moves.push_back(move);
    }
    return expected;
  }

  bool operator==(const Expected&) const = default;

  std::optional<Value> value;
  std::vector<std::string> best_moves;   // One of these is to be played.
  std::vector<std::string> avoid_moves;  // None of these is.
  std::vector<MoveValue> move_values;
  int mate = 0;  // In so many moves at the latest; negative if the side to move is mated.
  int sign = 0;  // Of the value, where only the winner is given: 1 or -1.
};

}  // namespace cutnode
