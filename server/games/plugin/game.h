// A plugin's game as the search and the engine see it. Thread-safe.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/statusor.h"
#include "games/family.h"
#include "games/meaning.h"
#include "games/plugin/notation.h"

namespace cutnode::plugin {

// The highest first. An insertion sort is stable and allocates nothing, and lists are short.
template <class PriorityOf>
void SortByPriority(std::span<Move> moves, PriorityOf priority_of) {
  std::array<int32_t, CUTNODE_MAX_MOVES> priorities;
  for (size_t index = 0; index < moves.size(); ++index) {
    const Move move = moves[index];
    const int32_t priority = priority_of(move);
    size_t place = index;
    for (; place > 0 && priorities[place - 1] < priority; --place) {
      priorities[place] = priorities[place - 1];
      moves[place] = moves[place - 1];
    }
    priorities[place] = priority;
    moves[place] = move;
  }
}

class PluginGame : public NamedRules {
 public:
  static constexpr Value kEvaluationScale = 1000;
  static_assert(kEvaluationScale * CUTNODE_MAX_VALUE <= INT32_MAX);

  // Starts where `transcript` does.
  PluginGame(NamedRules rules, const Transcript& transcript)
      : NamedRules(std::move(rules)), board_(transcript.board), start_(transcript.start) {}

  Key KeyOf(const State& state) const;
  Key Identity() const { return variant().identity(); }
  std::string BookKey(const State& state) const;
  int Height(const State& state) const { return state.moves_left; }
  Bounds StaticBounds(const State& state) const;
  MoveList OrderedMoves(const State& state) const;
  Value Evaluate(const State& state) const;
  // Of nodes that take 150 ns. Timing the plugin would make node counts differ from run to run.
  int PollInterval() const { return 32; }

  std::string Text(const State& state, std::span<const Move> history) const;
  Meaning MeaningOf(const State& /*state*/, Value /*value*/) const {
    return {.unit = game().unit != nullptr ? game().unit : ""};
  }

 private:
  std::string board_;
  State start_;
};

absl::StatusOr<Setup<PluginGame>> ReadPosition(std::shared_ptr<const Variant> variant,
                                               std::string_view text);

}  // namespace cutnode::plugin
