#include "games/connect4/expansion.h"

#include <cstring>
#include <type_traits>

#include "games/connect4/zugzwang.h"

namespace cutnode::connect4 {
namespace {

using FourWords = uint64_t __attribute__((vector_size(32)));

template <class Lanes, class Bits>
[[gnu::always_inline]] inline Bits Lane(Lanes lanes, size_t lane) {
  if constexpr (std::is_same_v<Lanes, Bits>) {
    return lanes;
  } else {
    return lanes[lane];
  }
}

// Moves as many of `cells` as there are lanes into them, one each.
template <class Lanes, class Bits>
[[gnu::always_inline]] inline Lanes TakeCells(Bits& cells) {
  const auto take = [&cells] {
    const Bits cell = cells & -cells;
    cells ^= cell;
    return cell;
  };
  if constexpr (std::is_same_v<Lanes, Bits>) {
    return take();
  } else {
    return Lanes{take(), take(), take(), take()};
  }
}

template <class Lanes, class B>
[[gnu::always_inline]] inline Verdict Expand(const B& board,
                                             const Position<typename B::Bits>& position,
                                             Value gamma, Expansion<B>& out) {
  using Bits = typename B::Bits;
  constexpr size_t kLanes = sizeof(Lanes) / sizeof(Bits);
  Verdict verdict = Glance(board, position);
  if (verdict.bounds.Decides(gamma)) return verdict;

  const int empty = position.empty;
  const Bits playable = (position.all + board.bottom()) & board.cells();
  Bits moves = SafeCells(playable, position.their_threats);
  const size_t count = CountBits(moves);
  alignas(32) Bits replies[B::kMaxWidth];
  alignas(32) Bits refuted[B::kMaxWidth];
  alignas(32) Bits unfilled[B::kMaxWidth];
  alignas(32) Bits fours[B::kMaxWidth];
  for (size_t slot = 0; slot < count; slot += kLanes) {
    const Lanes cell = TakeCells<Lanes>(moves);
    const Lanes own = position.own | cell;
    const Lanes all = position.all | cell;
    const Lanes threats = Completions(own, board.stride()) & board.cells() & ~all;
    const Lanes reach = CellsInFours(board.cells() & ~own, board.stride());
    const Lanes safe = SafeCells((all + board.bottom()) & board.cells(), threats);
    const FollowUp<Lanes> follow_up = Follow(board, own, all, threats, (empty & 1) == 0);
    std::memcpy(&out.cell[slot], &cell, sizeof cell);
    std::memcpy(&out.threats[slot], &threats, sizeof cell);
    std::memcpy(&out.reach[slot], &reach, sizeof cell);
    std::memcpy(&replies[slot], &safe, sizeof cell);
    std::memcpy(&refuted[slot], &follow_up.refuted, sizeof cell);
    std::memcpy(&unfilled[slot], &follow_up.unfilled, sizeof cell);
    std::memcpy(&fours[slot], &follow_up.fours, sizeof cell);
  }

  int score[B::kMaxWidth];
  verdict.bounds.upper = std::min(verdict.bounds.upper, WinWith(empty - 4));
  for (size_t slot = 0; slot < count; ++slot) {
    const int column = board.ColumnOf(out.cell[slot]);
    if (replies[slot] == 0) return {Bounds::Exactly(WinWith(empty - 2)), static_cast<Move>(column)};
    if (refuted[slot] == 0 || out.reach[slot] == 0) {
      const Value lower =
          refuted[slot] != 0 ? 0 : std::max<Value>(CountBits(unfilled[slot]) / 2, fours[slot] != 0);
      if (lower > verdict.bounds.lower) {
        verdict.bounds.lower = lower;
        verdict.move = column;
      }
    }
    out.column[slot] = column;
    const Bits threats = out.threats[slot];
    const Bits useful = threats & ~(position.their_threats << 1);
    const Bits next = ((position.all | out.cell[slot]) + board.bottom());
    score[slot] = ((16 * CountBits(useful) + 8 * CountBits(threats & (next | next << 1)) -
                    std::abs(2 * column + 1 - board.size().width))
                   << 4) +
                  column;
  }
  if (verdict.bounds.Decides(gamma)) return verdict;
  for (size_t slot = 0; slot < count; ++slot) {
    size_t rank = 0;
    for (size_t other = 0; other < count; ++other) rank += score[other] > score[slot];
    out.order[rank] = slot;
  }
  out.count = count;
  verdict.omitted = verdict.bounds.lower;
  return verdict;
}

template <class B>
Verdict ExpandPortably(const B& board, const Position<typename B::Bits>& position, Value gamma,
                       Expansion<B>& out) {
  return Expand<typename B::Bits>(board, position, gamma, out);
}

#if defined(__x86_64__)
[[gnu::target("avx2,bmi,bmi2,popcnt")]] Verdict ExpandWithVectors(
    const SmallBoard& board, const Position<uint64_t>& position, Value gamma,
    Expansion<SmallBoard>& out) {
  return Expand<FourWords>(board, position, gamma, out);
}
#endif

}  // namespace

Path FastestPath() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) return Path::kVector;
#endif
  return Path::kPortable;
}

template <class B>
Expander<B> ExpanderFor([[maybe_unused]] Path path) {
#if defined(__x86_64__)
  if constexpr (std::is_same_v<B, SmallBoard>) {
    if (path == Path::kVector) return ExpandWithVectors;
  }
#endif
  return ExpandPortably<B>;
}

template Expander<SmallBoard> ExpanderFor<SmallBoard>(Path);
template Expander<LargeBoard> ExpanderFor<LargeBoard>(Path);

}  // namespace cutnode::connect4
