// The clock policy.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "client/uci/commands.h"

namespace cutnode::client::uci {

using Clock = std::chrono::steady_clock;

// When to answer, counted from `go`. The less is known, the longer it pays to wait for the server.
// No time here is later than the next.
struct Budget {
  Clock::duration after_depth;  // A depth that ends after this is the last.
  Clock::duration on_server;    // The server is to have answered.
  Clock::duration searched;     // With a move that was searched.
  Clock::duration legal;        // With a move that is only known to be legal.
  Clock::duration nothing;      // With no move at all.
};

struct Delays {
  Clock::duration overhead{};    // What each move loses between the GUI and this program.
  Clock::duration round_trip{};  // What a call to the server usually takes.
  Clock::duration so_far{};      // From this `go` to the start of its search.
};

// How much of its usual time a search deserves: more while its best move changes or its score
// falls, and less once both have settled.
class Stability {
 public:
  // After each depth. `score` is in centipawns.
  void Note(std::string_view best_move, int64_t score);
  double Need() const;

 private:
  std::string best_move_;
  size_t unchanged_ = 0;  // For so many depths.
  double usual_score_ = 0;
  double fall_ = 0;
};

// For a `go` that is timed().
Budget PlanTime(const Go& go, const Delays& delays, double need = 1);

// Follows a network that has become slow within a few moves, but not one call that was held up.
Clock::duration UsualRoundTrip(Clock::duration usual, Clock::duration latest);

// For a search that is to end at `time`, where being late loses no game.
Budget EndAt(Clock::duration time);

}  // namespace cutnode::client::uci
