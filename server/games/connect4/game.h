// Connect Four for the search: the rules, with knowledge and notation.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "games/connect4/evaluation.h"
#include "games/connect4/expansion.h"
#include "games/connect4/notation/grid.h"
#include "games/connect4/notation/notation.h"
#include "games/connect4/position.h"
#include "games/connect4/rules.h"
#include "games/connect4/tempo.h"
#include "games/meaning.h"

namespace cutnode::connect4 {

template <class B>
class Connect4 {
 public:
  using Bits = typename B::Bits;
  using State = Position<Bits>;
  using Children = Expansion<B>;

  static constexpr Value kEvaluationScale = connect4::kEvaluationScale;

  // The tiers of a solve, in moves that a test looks ahead. The cache begins where tactics.h ends,
  // and each other tier where a subtree takes longer than its aid. Judge a change by `./run bench`.
  static constexpr int kMinCacheHeight = 6;
  static constexpr int kMinTableHeight = 12;
  static constexpr int kMinEtcHeight = 20;
  static constexpr int kMinEagerHeight = 14;
  static constexpr size_t kCacheSlots = 16384;

  explicit Connect4(Size size, Path path = FastestPath())
      : rules_(size), knowledge_(Knowledge<B>::For(size, path)) {}

  State Start() const { return StateOf(rules_.Start()); }
  // `grid` must pass its Check.
  State StateOf(const CellGrid& grid) const { return StateOf(grid.StonesOn(board())); }

  std::optional<Value> Outcome(const State& state) const { return rules_.Outcome(state); }
  Columns LegalMoves(const State& state) const { return rules_.LegalMoves(state); }
  Side Mover(const State& state) const { return rules_.Mover(state); }

  State Play(const State& state, Move column) const {
    return knowledge_.play(board(), state, rules_.CellOf(state, column));
  }

  // The key holds only what can still matter, so that more positions transpose: for each player,
  // the stones and threats within its reach. In a column, a bit that both words share ends the
  // stones, and the threats follow it. Dead columns count as full, beside the number of moves left.
  // A position and its mirror image are one.
  Key KeyOf(const State& state) const {
    const Bits tops = (state.all | TempoCells(board(), state)) + board().bottom();
    const auto word = [&](Bits stones, Chances<Bits> chances) {
      return (stones & chances.reach) | tops | (chances.threats & chances.reach) << 1;
    };
    return KeyOfLesserImage(word(state.own, state.mover), word(state.theirs(), state.waiter)) ^
           kKeysByEmpty[state.empty];
  }

  // Column by column, each in whole bytes with the high one first: a bit for each stone from the
  // bottom, set if it is the mover's, and a set bit above them. The lesser of the mirror images.
  std::string BookKey(const State& state) const {
    const auto write = [&](Bits bits) {
      std::string key;
      for (int column = 0; column < size().width; ++column, bits >>= board().stride()) {
        const auto stones = static_cast<uint32_t>(bits) & ((2U << size().height) - 1);
        for (int byte = size().height / 8; byte >= 0; --byte) {
          key += static_cast<char>(stones >> 8 * byte);
        }
      }
      return key;
    };
    const Bits bits = state.own + state.all + board().bottom();
    return std::min(write(bits), write(board().Mirror(bits)));
  }

  Key Identity() const {
    constexpr uint64_t kConnect4 = 0x636f6e6e65637434;  // "connect4"
    return Extend(MakeKey(kConnect4, size().width), size().height);
  }

  // Most nodes stand for a whole tactical search.
  int PollInterval() const { return sizeof(Bits) == sizeof(uint64_t) ? 48 : 16; }
  // Fitted to level positions of 7x6 and 8x6: ten times the work for each four empty cells.
  double NodesToSolve(const State& state) const { return std::pow(10, (state.empty - 10) / 4.0); }
  int Height(const State& state) const { return state.empty; }
  int ProbeHeight(const State& state, Value gamma) const {
    return DuelOf(state.empty, gamma).height();
  }

  Bounds StaticBounds(const State& state) const { return Glance(board(), state).bounds; }
  Value Evaluate(const State& state) const { return knowledge_.evaluate(board(), state); }

  Verdict Expand(const State& state, Value gamma, Children& children) const {
    return knowledge_.expand(board(), state, gamma, children);
  }

  Columns OrderedMoves(const State& state) const {
    Columns columns;
    Bits rest = rules_.Playable(state);
    const auto add = [&](Move column) {
      columns.push_back(column);
      rest &= ~board().column(static_cast<int>(column));
    };
    Children children;
    const Value gamma = StaticBounds(state).Clamp(1);
    if (const Verdict verdict = Expand(state, gamma, children); verdict.bounds.Decides(gamma)) {
      add(verdict.move);
    } else {
      for (size_t index = 0; index < children.size(); ++index) add(children.move(index));
    }
    while (rest != 0) add(board().ColumnOf(rest));
    return columns;
  }

  Meaning MeaningOf(const State& state, Value value) const {
    Meaning meaning{.clear_lead = 0.5};
    if (value == 0) return meaning;
    // The moves of both until the winner's last stone would be played, less those not needed.
    const int until_last = state.empty - ((state.empty + static_cast<int>(value > 0)) & 1);
    meaning.plies = until_last - 2 * static_cast<int>(std::abs(value) - 1);
    return meaning;
  }

  std::string Name() const { return GameName(size()); }
  std::string_view SideName(Side side) const { return connect4::SideName(side); }
  std::string MoveName(const State& /*state*/, Move column) const { return ColumnName(column); }
  // The moves, if they lead here from the empty board, and else the board.
  std::string Text(const State& state, std::span<const Move> history) const {
    return std::ssize(history) == CountBits(state.all) ? TranscriptText(history, size())
                                                       : GridOf(state).Text();
  }

  // The number by which ParseMove knows the leftmost column. All that is written counts from 1.
  void set_first_column(int number) { first_column_ = number; }

  absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) const {
    absl::StatusOr<Move> column = ParseColumn(text, size(), first_column_);
    if (!column.ok() || rules_.CellOf(state, *column) != 0) return column;
    return FullColumnError(*column, LegalMoves(state), first_column_);
  }

  std::string Draw(const State& state) const { return GridOf(state).Draw(); }
  Diagram DiagramOf(const State& state) const { return GridOf(state).ToDiagram(); }
  MoveDiagram DiagramOf(const State& state, Move column) const {
    const int row = LowestBit(rules_.CellOf(state, column)) % board().stride();
    return {ColumnName(column), {CellName(static_cast<int>(column), row)}};
  }

 private:
  static constexpr auto kKeysByEmpty = [] {
    std::array<Key, 8 * sizeof(Bits)> keys;
    for (size_t empty = 0; empty < keys.size(); ++empty) keys[empty] = MakeKey(empty, 0);
    return keys;
  }();

  Key KeyOfLesserImage(Bits first, Bits second) const {
    const std::pair mirrored = board().Mirror(first, second);
    if constexpr (sizeof(Bits) == sizeof(uint64_t)) {
      const Uint128 least =
          std::min(Uint128{first} << 64 | second, Uint128{mirrored.first} << 64 | mirrored.second);
      return MakeKey(static_cast<uint64_t>(least >> 64), static_cast<uint64_t>(least));
    } else {
      const auto [high, low] = std::min(std::pair(first, second), mirrored);
      const Key key = MakeKey(static_cast<uint64_t>(high >> 64), static_cast<uint64_t>(high));
      return Extend(Extend(key, static_cast<uint64_t>(low >> 64)), static_cast<uint64_t>(low));
    }
  }

  State StateOf(const Stones<Bits>& stones) const {
    const auto threats = [&](Bits own) {
      return Completions(own, board().stride()) & board().cells() & ~stones.all;
    };
    const auto [mover, waiter] = ChancesOf(board(), stones.own, threats(stones.own),
                                           stones.theirs(), threats(stones.theirs()));
    return {stones, mover, waiter};
  }

  CellGrid GridOf(const State& state) const { return CellGrid::Of(board(), state, Mover(state)); }
  const B& board() const { return rules_.board(); }
  Size size() const { return board().size(); }

  Rules<B> rules_;
  Knowledge<B> knowledge_;
  int first_column_ = 1;
};

}  // namespace cutnode::connect4
