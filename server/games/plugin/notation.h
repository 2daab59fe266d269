// A plugin's moves and positions as text. All that comes out is clean, whatever the plugin writes.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/plugin/rules.h"

namespace cutnode::plugin {

// A position's text, taken apart.
struct Transcript {
  std::string board;  // Empty for the usual start.
  Rules::State start;
  std::vector<std::string_view> moves;
};

class NamedRules : public Rules {
 public:
  using Rules::Rules;

  std::string Name() const { return variant().name(); }
  std::string_view SideName(Side side) const;
  std::string MoveName(const State& state, Move move) const;
  // A move's own name comes first, so that canonical text reads back whatever `parse_move` does.
  absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) const;
  absl::StatusOr<Transcript> Split(std::string_view position) const;
  std::string Draw(const State& state) const;

  // What the plugin itself says, legal and clean or not.
  std::optional<Move> RawMove(const State& state, std::string_view text) const;
  std::string RawDrawing(const State& state) const;

 private:
  // Nothing if `word` is not meant as a board.
  absl::StatusOr<std::optional<State>> ParseBoard(std::string_view word) const;
};

}  // namespace cutnode::plugin
