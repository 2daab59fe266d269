// Judges all moves of a position in one pass: which decide a test at once, and in what order the
// others are worth searching.
#pragma once

#include <cstddef>
#include <cstdint>

#include "games/connect4/position.h"
#include "games/connect4/rules.h"
#include "games/path.h"
#include "search/expansion.h"

namespace cutnode::connect4 {

template <class B>
struct Expansion {
  using Bits = typename B::Bits;

  size_t size() const { return count; }
  Move move(size_t index) const { return order[index]; }
  template <class G>
  Position<Bits> After(const G& /*game*/, const Position<Bits>& position, size_t index) const {
    const size_t column = order[index];
    return position.After(cell[column], threats[column], reach[column]);
  }

  // By column, for the safe moves; see Position::After.
  alignas(32) Bits cell[B::kMaxWidth];
  alignas(32) Bits threats[B::kMaxWidth];
  alignas(32) Bits reach[B::kMaxWidth];
  uint8_t order[B::kMaxWidth];  // The columns, best first.
  size_t count;
};

// The hot functions, compiled for one kind of processor.
template <class B>
struct Knowledge {
  static Knowledge For(Path path);

  // Fills the expansion as `Expands` in search/expansion.h requires.
  Verdict (*expand)(const B& board, const Position<typename B::Bits>& position, Value gamma,
                    Expansion<B>& expansion);
  Value (*evaluate)(const B& board, const Position<typename B::Bits>& position);
};

// Bounds that the next two moves show. `move` is set when they are exact.
template <class B>
[[gnu::always_inline]] inline Verdict Glance(const B& board,
                                             const Position<typename B::Bits>& position) {
  const auto playable = (position.all + board.bottom()) & board.cells();
  const int empty = position.empty;
  if (const auto wins = playable & position.own_threats; wins != 0) {
    return {Bounds::Exactly(WinWith(empty)), static_cast<Move>(board.ColumnOf(wins))};
  }
  const auto safe = SafeCells(playable, position.their_threats);
  if (safe == 0) {
    const auto blocks = playable & position.their_threats;
    return {Bounds::Exactly(-WinWith(empty - 1)),
            static_cast<Move>(board.ColumnOf(blocks != 0 ? blocks : playable))};
  }
  return {{position.their_reach != 0 ? -WinWith(empty - 3) : 0,
           position.own_reach != 0 ? WinWith(empty - 2) : 0},
          static_cast<Move>(board.ColumnOf(safe))};
}

}  // namespace cutnode::connect4
