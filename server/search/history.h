// Which quiet moves have lately caused cut-offs, in one search.
//
// Thread-safe. It only guides the order of moves, so an update that is lost in a race does no harm.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "search/game.h"
#include "search/mate.h"

namespace cutnode {

class History {
 public:
  // No merit is further from 0.
  static constexpr int kMaxMerit = 2 * 8192;

  static constexpr size_t kMaxClasses = 1024;

  // Of a move of the class `move`, in general and as the answer to one of the class `last`.
  int Merit(size_t last, size_t move) const {
    return records_[move].load(kRelaxed) + records_[Answer(last, move)].load(kRelaxed);
  }

  // A record moves towards its limit by a share of the way, so old verdicts fade.
  void Credit(size_t last, size_t move, int amount) {
    for (const size_t index : {move, Answer(last, move)}) {
      const int old = records_[index].load(kRelaxed);
      records_[index].store(
          static_cast<int16_t>(old + amount - old * std::abs(amount) / (kMaxMerit / 2)), kRelaxed);
    }
  }

  // The last two moves to cut off at `ply`, the later first.
  std::array<Move, 2> Killers(int ply) const {
    const uint32_t both = killers_[ply].load(kRelaxed);
    return {both & 0xffff, both >> 16};
  }
  void AddKiller(int ply, Move move) {
    const Move last = Killers(ply)[0];
    if (last != move) killers_[ply].store(last << 16 | move, kRelaxed);
  }

 private:
  static constexpr std::memory_order kRelaxed = std::memory_order_relaxed;

  // Few pairs of classes meet in one search, so they share a table that is quick to set up.
  static constexpr size_t kAnswers = size_t{1} << 15;
  static size_t Answer(size_t last, size_t move) {
    return kMaxClasses + (last * 20'251 + move) % kAnswers;
  }

  std::array<std::atomic<int16_t>, kMaxClasses + kAnswers> records_{};
  std::array<std::atomic<uint32_t>, kMaxMatePlies + 1> killers_{};
};

}  // namespace cutnode
