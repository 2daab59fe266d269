// A node's moves in search order: the table's move, good captures by MVV-LVA and their history,
// killers, quiet moves by their history, and captures that lose by static exchange evaluation.
//
// Most nodes are cut off by their first move, so the others are ranked only on demand.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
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
             const Moves& moves, std::optional<Move> first, const typename G::Threats& threats = {},
             Checks checks = Checks::kAsOthers)
      : game_(game),
        state_(state),
        history_(history),
        lead_(lead),
        threats_(threats),
        checks_(checks),
        size_(std::ranges::size(moves)) {
    std::ranges::copy(moves, moves_.begin());
    size_t best = first ? std::ranges::find(moves, *first) - moves.begin() : size_;
    if (best == size_) {
      Rank(0);
      best = std::ranges::max_element(ranks_.begin(), ranks_.begin() + size_) - ranks_.begin();
      std::swap(ranks_[0], ranks_[best]);
    } else {
      ranks_[0] = 0;
    }
    std::swap(moves_[0], moves_[best]);
  }

  size_t size() const { return size_; }
  // Any turn but the first is known only after Sort, and so are the answers about it.
  Move move(size_t turn) const { return moves_[turn]; }
  bool IsKiller(size_t turn) const { return ranks_[turn] >= kKillerRank; }
  bool LosesExchange(size_t turn) const { return ranks_[turn] < -History::kMaxMerit; }
  // Of a quiet move.
  int Merit(size_t turn) const { return IsKiller(turn) ? MeritOf(move(turn)) : ranks_[turn]; }

  void Sort() {
    if (!ranked_) Rank(1);
    SortFrom(1);
  }

  // Puts all moves in another order. `rank(turn)` is the greater for those that are to go sooner,
  // and has at most 21 bits.
  void SortBy(const auto& rank) {
    for (size_t turn = 0; turn < size_; ++turn) ranks_[turn] = rank(turn);
    ranked_ = true;
    SortFrom(0);
  }

  // Tells the history that the move of `turn` cut off a search of `depth`, and its elders did not.
  void Reward(size_t turn, int depth) const {
    const bool quiet = game_.Gain(state_, move(turn)) == 0;
    if (quiet) history_.AddKiller(game_.Ply(state_), move(turn));
    const int credit = std::min(kCreditPerDepth * depth, kMaxCredit);
    for (size_t elder = 0; elder <= turn; ++elder) {
      const int amount = elder == turn ? credit : -credit * 5 / 4;
      const size_t move_class = game_.MoveClass(state_, move(elder));
      if (const Value gain = game_.Gain(state_, move(elder)); gain > 0) {
        history_.CreditGain(move_class, gain, amount);
      } else if (quiet) {
        history_.Credit(lead_, move_class, game_.Peril(state_, threats_, move(elder)), amount);
      }
    }
  }

 private:
  static_assert(G::kMoveClasses < History::kMaxClasses);
  static_assert(G::Threats::kPerils <= History::kMaxPerils);

  static constexpr int kKillerRank = 2 * History::kMaxMerit;
  static constexpr int kGainRank = 4 * History::kMaxMerit;
  static constexpr int kCheckRank = 16 * History::kMaxMerit;
  // A few deep cut-offs take a record most of the way to its limit.
  static constexpr int kCreditPerDepth = 320;
  static constexpr int kMaxCredit = 2000;

  int MeritOf(Move move) const {
    return history_.Merit(lead_, game_.MoveClass(state_, move),
                          game_.Peril(state_, threats_, move));
  }

  void Rank(size_t from) {
    ranked_ = true;
    const std::array<Move, 2> killers = history_.Killers(game_.Ply(state_));
    for (size_t turn = from; turn < size_; ++turn) {
      const Move move = moves_[turn];
      if (const Value gain = game_.Gain(state_, move); gain > 0) {
        const Value stake = game_.Stake(state_, move);
        const bool holds = gain >= stake || game_.StaticExchange(state_, move) >= 0;
        ranks_[turn] = static_cast<int32_t>((holds ? kGainRank : -kGainRank) + 16 * gain - stake) +
                       history_.MeritOfGain(game_.MoveClass(state_, move), gain) / 2;
      } else if (move == killers[0] || move == killers[1]) {
        ranks_[turn] = kKillerRank + static_cast<int>(move == killers[0]);
      } else {
        ranks_[turn] = MeritOf(move);
      }
    }
    if (checks_ == Checks::kAsOthers) return;
    const auto checks = game_.ChecksOf(state_);
    for (size_t turn = from; turn < size_; ++turn) {
      ranks_[turn] += checks.GivesCheck(move(turn)) ? kCheckRank : 0;
    }
  }

  // A move's place is the count of those that outrank it. Counting takes no branch, and so beats
  // any sort by comparison on lists this short.
  void SortFrom(size_t from) {
    using Lanes [[gnu::vector_size(16)]] = int32_t;
    constexpr int32_t kTurns = 512;
    static_assert(Moves::kCapacity < kTurns);
    const size_t count = size_ - from;
    if (count < 2) return;
    std::array<Lanes, Moves::kCapacity / 4 + 1> keys;
    std::array<uint16_t, Moves::kCapacity> moves;
    keys[count / 4] = Lanes{} + INT32_MIN;
    for (size_t index = 0; index < count; ++index) {
      keys[index / 4][index % 4] =
          ranks_[from + index] * kTurns + kTurns - 1 - static_cast<int32_t>(index);
      moves[index] = moves_[from + index];
    }
    for (size_t first = 0; first < count; first += 4) {
      Lanes above{};
      for (size_t other = 0; other < count; ++other) {
        above -= keys[other / 4][other % 4] > keys[first / 4];
      }
      for (size_t lane = 0; lane < std::min<size_t>(4, count - first); ++lane) {
        moves_[from + above[lane]] = moves[first + lane];
        ranks_[from + above[lane]] = keys[first / 4][lane] >> std::countr_zero(unsigned{kTurns});
      }
    }
  }

  const G& game_;
  const State& state_;
  History& history_;
  History::Lead lead_;
  typename G::Threats threats_;
  Checks checks_;
  bool ranked_ = false;
  size_t size_;
  std::array<uint16_t, Moves::kCapacity> moves_;
  std::array<int32_t, Moves::kCapacity> ranks_;
};

}  // namespace cutnode
