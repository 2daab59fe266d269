#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "games/plugin/game.h"

namespace cutnode::plugin {

// Looks for two states that share a key, but to which minimax gives different values.
class KeyCheck {
 public:
  // `game` must outlive this.
  explicit KeyCheck(const PluginGame& game) : game_(game) {}

  // If an earlier state has the key of this one and should not, says which and why. Takes a few
  // nodes of search on average.
  std::optional<std::string> Meet(const Rules::State& state, const std::string& position);

 private:
  struct Met {
    Rules::State state;
    std::string position;
  };

  // Meaningless once `nodes_left_` is below 0.
  Value Minimax(const Rules::State& state, int depth);

  const PluginGame& game_;
  std::map<std::pair<uint64_t, uint64_t>, Met> by_key_;
  int64_t credit_ = 0;      // Nodes earned by meeting states, and not yet spent.
  int64_t nodes_left_ = 0;  // For the pair in hand.
  bool met_horizon_ = false;
};

}  // namespace cutnode::plugin
