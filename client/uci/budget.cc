#include "client/uci/budget.h"

#include <algorithm>

namespace cutnode::client::uci {
namespace {

using Duration = Clock::duration;

// Each move plans for this many more, so the shares shrink and the clock never runs out.
constexpr uint32_t kMovesInSuddenDeath = 24;
constexpr uint32_t kMostMovesPlanned = 40;

// A depth takes about as long as all those before it, so these come to one share on average.
constexpr double kSharesBeforeLastDepth = 0.7;
constexpr double kMostShares = 2.5;

// The parts of the clock that one move may take.
constexpr double kPartForSearch = 0.35;
constexpr double kPartForLastSearch = 0.7;  // Before the time control.
constexpr double kPartForLegalMove = 0.7;
constexpr double kPartForNoMove = 0.9;

// A move that was not searched loses as surely as the flag, so a game waits out a server's restart.
constexpr Duration kPatienceInGame = std::chrono::seconds(10);
// With an empty clock it is even better to be late, since not every GUI enforces it.
constexpr Duration kLeastWaitForSearch = Milliseconds(50);
constexpr Duration kLeastWaitForMove = std::chrono::seconds(1);

// Past a time that is no game's clock.
constexpr Duration kPatienceForSearch = std::chrono::seconds(1);
constexpr Duration kPatienceForMove = std::chrono::seconds(3);

Duration Scaled(Duration time, double factor) {
  return std::chrono::duration_cast<Duration>(time * factor);
}

Budget PlanOnClock(const GameClock& clock, Duration overhead, Duration round_trip) {
  const Duration spare = std::max(Duration(0), clock.left - overhead);
  const int moves =
      clock.moves_to_go == 0 ? kMovesInSuddenDeath : std::min(clock.moves_to_go, kMostMovesPlanned);
  // A move makes two calls.
  const Duration gain_per_move = clock.increment - overhead - 2 * round_trip;
  const Duration pool = std::max(Duration(0), spare + (moves - 1) * gain_per_move);
  const Duration share = pool / moves;
  const double most = moves == 1 ? kPartForLastSearch : kPartForSearch;
  const Duration searched =
      std::min(Scaled(share, kMostShares), Scaled(std::min(spare, pool), most));
  const auto wait = [&](double part, Duration least) {
    return std::clamp(Scaled(spare, part), least, searched + kPatienceInGame);
  };
  return {.after_depth = std::min(Scaled(share, kSharesBeforeLastDepth), searched),
          .searched = searched,
          .legal = wait(kPartForLegalMove, kLeastWaitForSearch),
          .nothing = wait(kPartForNoMove, kLeastWaitForMove)};
}

}  // namespace

Budget PlanTime(const Go& go, Duration overhead, Duration round_trip) {
  if (!go.move_time) return PlanOnClock(*go.clock, overhead, round_trip);
  const Duration time = *go.move_time;
  const Budget fixed = EndAt(time - std::min(overhead, time / 2));
  if (!go.clock) return fixed;
  const Budget clocked = PlanOnClock(*go.clock, overhead, round_trip);
  return {std::min(fixed.after_depth, clocked.after_depth),
          std::min(fixed.searched, clocked.searched), clocked.legal, clocked.nothing};
}

Budget EndAt(Duration time) {
  return {time, time, time + kPatienceForSearch, time + kPatienceForMove};
}

}  // namespace cutnode::client::uci
