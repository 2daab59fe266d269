#include "games/connect4/expansion.h"

#include <algorithm>
#include <type_traits>

#include "games/connect4/evaluation.h"
#include "games/connect4/lanes.h"
#include "games/connect4/ordering.h"
#include "games/connect4/tactics.h"
#include "games/connect4/zugzwang.h"

namespace cutnode::connect4 {
namespace {

template <class Lanes, class B, class Bits>
[[gnu::always_inline]] inline Bits TacticalMove(const B& board, const Position<Bits>& position,
                                                Bits moves, Duel duel) {
  if (!duel.attacking) {
    return Tactics<Lanes, B>(board, position.theirs()).Defence(position.all, moves, 0);
  }
  const Tactics<Lanes, B> tactics(board, position.own);
  return duel.stones == 2 ? tactics.WinsInTwo(position.all, moves)
                          : tactics.WinInThree(position.all, moves);
}

// The least that the stone in `cell` is worth, given that the opponent then cannot win.
template <class B, class Bits>
[[gnu::always_inline]] inline Value SecuredValue(const B& board, const Position<Bits>& position,
                                                 Bits cell, Bits threats) {
  const FollowUp<Bits> follow_up =
      Follow(board, position.own | cell, position.all | cell, threats, position.empty % 2 == 0);
  if (follow_up.refuted != 0) return 0;
  return std::max<Value>(CountBits(follow_up.unfilled) / 2, follow_up.fours != 0);
}

template <class Lanes, class B>
[[gnu::always_inline]] inline Verdict Expand(const B& board,
                                             const Position<typename B::Bits>& position,
                                             Value gamma, Expansion<B>& out) {
  using Bits = typename B::Bits;
  const auto column_of = [&](Bits cells) { return static_cast<Move>(board.ColumnOf(cells)); };
  Verdict verdict = Glance(board, position);
  if (verdict.bounds.Decides(gamma)) return verdict;

  const int empty = position.empty;
  const Bits moves =
      SafeCells((position.all + board.bottom()) & board.cells(), position.their_threats);
  const Duel duel = DuelOf(empty, gamma);
  if (duel.height() < 2 * kTacticalStones) {
    const Bits cell = TacticalMove<Lanes>(board, position, moves, duel);
    if (cell == 0) return {{verdict.bounds.lower, gamma - 1}, verdict.move};
    return {{gamma, verdict.bounds.upper}, column_of(cell)};
  }

  // A move that wins in two is marked by its cell, one that cannot lose by the cell above.
  const Bits marks = Gather<Lanes>(board, moves, [&](Lanes cell, int column) CUTNODE_INLINE {
    const Lanes own = position.own | cell;
    const Lanes all = position.all | cell;
    const Lanes threats = Completions(own, board.stride()) & board.cells() & ~all;
    const Lanes reach = CellsInFours(board.cells() & ~own, board.stride());
    const Lanes replies = SafeCells((all + board.bottom()) & board.cells(), threats);
    const Lanes refuted = Follow(board, own, all, threats, empty % 2 == 0).refuted;
    Store(cell, out.cell[column]);
    Store(threats, out.threats[column]);
    Store(reach, out.reach[column]);
    return (replies == 0 ? cell : Lanes{}) |
           (((refuted == 0) | (reach == 0)) ? cell << 1 : Lanes{});
  });
  if ((marks & moves) != 0) return {Bounds::Exactly(WinWith(empty - 2)), column_of(marks & moves)};
  for (Bits secure = marks >> 1; secure != 0; secure &= secure - 1) {
    const Move column = column_of(secure);
    const Value lower = SecuredValue(board, position, out.cell[column], out.threats[column]);
    if (lower <= verdict.bounds.lower) continue;
    verdict.bounds.lower = lower;
    verdict.move = column;
  }
  if (verdict.bounds.Decides(gamma)) return verdict;

  OrderMoves(board, position, moves, out);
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

// The portable code, with the processor's own instructions for counting and shifting bits.
template <class B>
[[gnu::target("bmi,bmi2,popcnt"), gnu::flatten]] Verdict ExpandNatively(
    const B& board, const Position<typename B::Bits>& position, Value gamma, Expansion<B>& out) {
  return Expand<typename B::Bits>(board, position, gamma, out);
}

template <class B>
[[gnu::target("bmi,bmi2,popcnt"), gnu::flatten]] Value EvaluateNatively(
    const B& board, const Position<typename B::Bits>& position) {
  return Evaluate(board, position);
}
#endif

}  // namespace

template <class B>
Knowledge<B> Knowledge<B>::For([[maybe_unused]] Path path) {
#if defined(__x86_64__)
  if (path == Path::kVector) {
    if constexpr (std::is_same_v<B, SmallBoard>) {
      return {ExpandWithVectors, EvaluateNatively<B>};
    } else {
      return {ExpandNatively<B>, EvaluateNatively<B>};
    }
  }
#endif
  return {ExpandPortably<B>, Evaluate<B>};
}

template struct Knowledge<SmallBoard>;
template struct Knowledge<LargeBoard>;

}  // namespace cutnode::connect4
