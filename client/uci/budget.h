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

// For a `go` that is timed().
Budget PlanTime(const Go& go, const Delays& delays);

// Follows a network that has become slow within a few moves, but not one call that was held up.
Clock::duration UsualRoundTrip(Clock::duration usual, Clock::duration latest);

// For a search that is to end at `time`, where being late loses no game.
Budget EndAt(Clock::duration time);

}  // namespace cutnode::client::uci
