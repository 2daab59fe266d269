// The clock policy.
#pragma once

#include <chrono>

#include "client/uci/commands.h"

namespace cutnode::client::uci {

using Clock = std::chrono::steady_clock;

// When to answer, counted from `go`. The less is known, the longer it pays to wait for the server.
// No time here is later than the next.
struct Budget {
  Clock::duration after_depth;  // A depth that ends after this is the last.
  Clock::duration searched;     // With a move that was searched.
  Clock::duration legal;        // With a move that is only known to be legal.
  Clock::duration nothing;      // With no move at all.
};

// For a `go` that is timed(). `overhead` is what each move loses between the GUI and this program,
// and `round_trip` what one call to the server takes.
Budget PlanTime(const Go& go, Clock::duration overhead, Clock::duration round_trip);

// For a search that is to end at `time`, where being late loses no game.
Budget EndAt(Clock::duration time);

}  // namespace cutnode::client::uci
