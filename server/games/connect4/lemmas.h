// What a proof of version 2 may take for granted: see "Lemmas" in docs/proof-format.md.
//
// The checker trusts this file, and stored proofs rest on it. So it is plain, shares nothing with
// the search's knowledge, and must show neither more nor less than that page says.
#pragma once

#include <algorithm>
#include <optional>

#include "games/connect4/lines.h"
#include "games/connect4/rules.h"

namespace cutnode::connect4 {

template <class B>
class Lemmas {
 public:
  using Bits = typename B::Bits;
  using State = Stones<Bits>;

  // `rules` must outlive this.
  explicit Lemmas(const Rules<B>& rules) : rules_(rules), board_(rules.board()) {}

  // Whether they show that the side to move gets at least `bound`.
  bool SecureMover(const State& state, Value bound) const {
    if (const std::optional<Value> outcome = rules_.Outcome(state)) return *outcome >= bound;
    if (WinsAtOnce(state)) return WinWith(state.empty) >= bound;
    return AnyMove(state, [&](const State& next) { return SecureWaiter(next, bound); });
  }

  // The same for the side that is not to move.
  bool SecureWaiter(const State& state, Value bound) const {
    if (const std::optional<Value> outcome = rules_.Outcome(state)) return -*outcome >= bound;
    if (WinsAtOnce(state)) return -WinWith(state.empty) >= bound;
    return (bound <= 0 && HasNoLine(state)) || FollowsUp(state, bound) || WinsSoon(state, bound) ||
           HoldsOut(state, bound);
  }

 private:
  // How far the last stones that count are searched, and how far any others.
  static constexpr Value kDefendedStones = 3;
  static constexpr Value kWinningStones = 2;

  // The side to move could make no four even with all the empty cells.
  bool HasNoLine(const State& state) const { return !HasFour(board_.cells() & ~state.theirs()); }

  // The waiter forces a four with its next stone, or with its next two if no later one would do.
  bool WinsSoon(const State& state, Value bound) const {
    const Value stones = WinWith(state.empty - 1) + 1 - std::max<Value>(bound, 1);
    return stones > 0 && LosesWithin(state, stones <= kWinningStones ? stones : 1);
  }

  // Only a four with one of its next few stones would take the side to move past the bound, and it
  // cannot force one.
  bool HoldsOut(const State& state, Value bound) const {
    const Value stones = WinWith(state.empty) + bound;
    return bound <= 0 && stones <= kDefendedStones && !WinsWithin(state, stones);
  }

  // Allis's claimeven. The waiter answers each stone with the cell above it, and so gets the top
  // row and every second one below. The lowest empty cells that this leaves over answer each other.
  // With an odd number of empty cells, one would have no partner, unless the waiter takes the other
  // rows in one column, up to a threat that ends the game.
  bool FollowsUp(const State& state, Value bound) const {
    const Bits covered = board_.cells() & ~state.all & ~rules_.Playable(state);
    const Bits answers = covered & board_.top_parity();
    const Bits threats = Completions(state.theirs(), board_.stride()) & covered;
    if (state.empty % 2 == 0) return AnswersSecure(state, answers, threats, bound);
    for (Bits odd = threats & ~answers; odd != 0; odd &= odd - 1) {
      const Bits column = covered & board_.column(board_.ColumnOf(odd));
      if (AnswersSecure(state, answers ^ column, threats, bound)) return true;
    }
    return false;
  }

  // No column is filled past a threat among the `answers`. Even with all the other cells that can
  // be reached, the side to move must have no four.
  bool AnswersSecure(const State& state, Bits answers, Bits threats, Value bound) const {
    const Bits stops = (threats & answers) | board_.roof();
    const Bits reached = (stops - board_.bottom()) & ~stops;  // Below each column's lowest stop.
    if (HasFour(state.own | (reached & ~state.all & ~answers))) return false;
    // These are still empty when the side to move must play under a threat.
    const Bits beyond = board_.cells() & ~reached;
    if (beyond != 0) return CountBits(beyond | beyond >> 1) / 2 >= bound;
    return (HasFour(state.theirs() | answers) ? 1 : 0) >= bound;
  }

  // Plain minimax: whether the side to move forces a four with its next `stones`, and whether the
  // other side does. Nobody has a four yet.
  bool WinsWithin(const State& state, Value stones) const {
    if (stones < 1) return false;
    if (WinsAtOnce(state)) return true;
    return stones > 1 &&
           AnyMove(state, [&](const State& next) { return LosesWithin(next, stones - 1); });
  }
  bool LosesWithin(const State& state, Value stones) const {
    return state.empty > 0 &&
           !AnyMove(state, [&](const State& next) { return !WinsWithin(next, stones); }) &&
           !WinsAtOnce(state);
  }

  bool WinsAtOnce(const State& state) const {
    return (Completions(state.own, board_.stride()) & rules_.Playable(state)) != 0;
  }
  bool HasFour(Bits cells) const { return AnyFour(cells, board_.stride()) != 0; }

  // Whether some move leads to a state that passes `test`.
  template <class Test>
  bool AnyMove(const State& state, Test test) const {
    for (Bits cells = rules_.Playable(state); cells != 0; cells &= cells - 1) {
      if (test(State{state.theirs(), state.all | (cells & -cells), state.empty - 1})) return true;
    }
    return false;
  }

  const Rules<B>& rules_;
  const B& board_;
};

}  // namespace cutnode::connect4
