#include "games/connect4/expansion.h"

#include <algorithm>
#include <type_traits>

#include "games/connect4/evaluation.h"
#include "games/connect4/lanes.h"
#include "games/connect4/ordering.h"
#include "games/connect4/tactics.h"
#include "games/connect4/tempo.h"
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
  const Bits safe =
      SafeCells((position.all + board.bottom()) & board.cells(), position.waiter.threats);
  const Duel duel = DuelOf(empty, gamma);
  if (duel.height() < 2 * kTacticalStones) {
    const Bits cell = TacticalMove<Lanes>(board, position, safe, duel);
    if (cell == 0) return {{verdict.bounds.lower, gamma - 1}, verdict.move};
    return {{gamma, verdict.bounds.upper}, column_of(cell)};
  }

  constexpr Value kSlowestLoss = -1;
  const Bits moves = WithoutNeedlessTempi(board, position, safe, gamma);
  if (moves == 0) return {{verdict.bounds.lower, kSlowestLoss}, verdict.move};

  // A move that wins in two is marked by its cell, one that cannot lose by the cell above.
  const Bits marks = Gather<Lanes>(board, moves, [&](Lanes cell, int column) CUTNODE_INLINE {
    const Lanes all = position.all | cell;
    const auto [own, theirs] = ChancesAfter(board, position, cell);
    const Lanes replies = SafeCells((all + board.bottom()) & board.cells(), own.threats);
    const Lanes refuted =
        Follow(board, position.own | cell, all, own.threats, empty % 2 == 0).refuted;
    Store(cell, out.cell[column]);
    Store(own.threats, out.threats[column]);
    Store(own.reach, out.own_reach[column]);
    Store(theirs.reach, out.their_reach[column]);
    Store(replies, out.replies[column]);
    const Lanes secure = WhereZero(refuted, cell) | WhereZero(theirs.reach, cell);
    return WhereZero(replies, cell) | secure << 1;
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

  OrderMoves(board, position, moves, duel, out);
  const bool left_out = moves != safe && gamma >= 0;
  verdict.omitted = std::max(verdict.bounds.lower, left_out ? kSlowestLoss : -kInfinity);
  return verdict;
}

// The same for boards of one height, whose shifts along lines are then constants.
template <int kHeight, class Lanes, class B>
[[gnu::always_inline]] inline Verdict ExpandAtHeight(const B& board,
                                                     const Position<typename B::Bits>& position,
                                                     Value gamma, Expansion<B>& out) {
  if (board.size().height != kHeight) __builtin_unreachable();
  return Expand<Lanes>(board, position, gamma, out);
}

template <class B, class Bits = typename B::Bits>
Position<Bits> Play(const B& board, const Position<Bits>& position, Bits cell) {
  const auto [own, theirs] = ChancesAfter(board, position, cell);
  return {{position.theirs(), position.all | cell, position.empty - 1}, theirs, own};
}

// Each `Run` is a function with all that it calls, compiled for one generation of processor.
struct AnyProcessor {
  template <auto kFunction, class... Arguments>
  static auto Run(Arguments... arguments) {
    return kFunction(arguments...);
  }
};

#if defined(__x86_64__)
struct WithPopcount {
  template <auto kFunction, class... Arguments>
  [[gnu::target("popcnt"), gnu::flatten]] static auto Run(Arguments... arguments) {
    return kFunction(arguments...);
  }
};

struct WithVectors {
  template <auto kFunction, class... Arguments>
  [[gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten]] static auto Run(Arguments... arguments) {
    return kFunction(arguments...);
  }
};
#endif

template <class Processor, class Lanes, class B, auto kExpand = Expand<Lanes, B>>
Knowledge<B> KnowledgeFor() {
  using State = Position<typename B::Bits>;
  return {Processor::template Run<kExpand, const B&, const State&, Value, Expansion<B>&>,
          Processor::template Run<Play<B>, const B&, const State&, typename B::Bits>,
          Processor::template Run<Evaluate<B>, const B&, const State&>};
}

}  // namespace

template <class B>
Knowledge<B> Knowledge<B>::For([[maybe_unused]] Size size, [[maybe_unused]] Path path) {
  using Bits = typename B::Bits;
#if defined(__x86_64__)
  if constexpr (std::is_same_v<B, PackedBoard>) {  // Those that are wider than 8 are this low.
    if (path == Path::kVector && size.height == 4)
      return KnowledgeFor<WithVectors, FourWords, B, ExpandAtHeight<4, FourWords, B>>();
    if (path == Path::kVector && size.height == 5)
      return KnowledgeFor<WithVectors, FourWords, B, ExpandAtHeight<5, FourWords, B>>();
  }
  if (path == Path::kVector) return KnowledgeFor<WithVectors, VectorOf<Bits>, B>();
  if (__builtin_cpu_supports("popcnt")) return KnowledgeFor<WithPopcount, Bits, B>();
#endif
  return KnowledgeFor<AnyProcessor, Bits, B>();
}

template struct Knowledge<SmallBoard>;
template struct Knowledge<PackedBoard>;
template struct Knowledge<WideBoard>;
template struct Knowledge<LargeBoard>;

}  // namespace cutnode::connect4
