// A node's moves in search order: the table's move, good captures by MVV-LVA, killers, quiet moves
// by their history, and captures that lose by static exchange evaluation.
//
// Most nodes are cut off by their first move, so the others are ranked only on demand.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "search/selective/game.h"
#include "search/selective/history.h"

namespace cutnode {

template <Tactical G>
class MovePicker {
 public:
  using State = typename G::State;
  using Moves = decltype(std::declval<const G&>().LegalMoves(std::declval<const State&>()));

  enum class Checks : bool { kAsOthers, kFirst };

  // `moves` is not empty, and `first` need not be among them. `game`, `state` and `history` must
  // outlive this.
  MovePicker(const G& game, const State& state, History& history, History::Lead lead,
             const Moves& moves, std::optional<Move> first, Checks checks = Checks::kAsOthers)
      : game_(game), state_(state), history_(history), lead_(lead), checks_(checks) {
    bool guided = false;
    for (const Move move : moves) {
      entries_[size_++] = {0, move};
      if (move != first) continue;
      std::swap(entries_[0], entries_[size_ - 1]);
      guided = true;
    }
    if (guided) return;
    Rank(0);
    std::swap(entries_[0], *std::ranges::max_element(entries_.begin(), entries_.begin() + size_, {},
                                                     &Ranked::rank));
  }

  size_t size() const { return size_; }
  // Any turn but the first is known only after Sort.
  Move move(size_t turn) const { return entries_[turn].move; }
  bool IsKiller(size_t turn) const { return entries_[turn].rank >= kKillerRank; }
  bool LosesExchange(size_t turn) const { return entries_[turn].rank < -History::kMaxMerit; }

  void Sort() {
    if (!ranked_) Rank(1);
    for (size_t next = 2; next < size_; ++next) {
      const Ranked entry = entries_[next];
      size_t place = next;
      for (; place > 1 && entries_[place - 1].rank < entry.rank; --place) {
        entries_[place] = entries_[place - 1];
      }
      entries_[place] = entry;
    }
  }

  // Puts all moves in another order. `rank(turn)` is the greater for those that are to go sooner.
  void SortBy(const auto& rank) {
    for (size_t turn = 0; turn < size_; ++turn) entries_[turn].rank = rank(turn);
    std::ranges::sort(entries_.begin(), entries_.begin() + size_, std::greater(), &Ranked::rank);
    ranked_ = true;
  }

  // Tells the history that the move of `turn` cut off a search of `depth`, and its elders did not.
  void Reward(size_t turn, int depth) const {
    if (game_.Gain(state_, move(turn)) > 0) return;
    const int amount = std::min(kCreditPerDepth * depth, kMaxCredit);
    history_.AddKiller(game_.Ply(state_), move(turn));
    for (size_t elder = 0; elder <= turn; ++elder) {
      if (game_.Gain(state_, move(elder)) > 0) continue;
      history_.Credit(lead_, game_.MoveClass(state_, move(elder)),
                      elder == turn ? amount : -amount);
    }
  }

 private:
  struct Ranked {
    int32_t rank;
    Move move;
  };

  static_assert(G::kMoveClasses < History::kMaxClasses);

  static constexpr int kKillerRank = 2 * History::kMaxMerit;
  static constexpr int kGainRank = 4 * History::kMaxMerit;
  static constexpr int kCheckRank = 16 * History::kMaxMerit;
  // Some tens of cut-offs take a record most of the way to its limit.
  static constexpr int kCreditPerDepth = 90;
  static constexpr int kMaxCredit = 1000;

  void Rank(size_t from) {
    ranked_ = true;
    const std::array<Move, 2> killers = history_.Killers(game_.Ply(state_));
    for (size_t index = from; index < size_; ++index) {
      auto& [rank, move] = entries_[index];
      if (const Value gain = game_.Gain(state_, move); gain > 0) {
        const Value stake = game_.Stake(state_, move);
        const bool holds = gain >= stake || game_.StaticExchange(state_, move) >= 0;
        rank = static_cast<int32_t>((holds ? kGainRank : -kGainRank) + 16 * gain - stake);
      } else if (move == killers[0] || move == killers[1]) {
        rank = kKillerRank + static_cast<int>(move == killers[0]);
      } else {
        rank = history_.Merit(lead_, game_.MoveClass(state_, move));
      }
      if (checks_ == Checks::kFirst && game_.GivesCheck(state_, move)) rank += kCheckRank;
    }
  }

  const G& game_;
  const State& state_;
  History& history_;
  History::Lead lead_;
  Checks checks_;
  bool ranked_ = false;
  size_t size_ = 0;
  std::array<Ranked, Moves::kCapacity> entries_;
};

}  // namespace cutnode
