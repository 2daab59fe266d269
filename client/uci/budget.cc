#include "client/uci/budget.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace cutnode::client::uci {
namespace {

using Duration = Clock::duration;

// Each move plans for this many more, so the shares shrink and the clock never runs out.
constexpr uint32_t kMovesInSuddenDeath = 24;
constexpr uint32_t kMostMovesPlanned = 40;
// No saving pays for the delays of a game without end, so this part of the clock is for thinking.
constexpr double kLeastPartInSuddenDeath = 0.4;

// A depth takes about as long as all those before it, so these come to one share on average.
constexpr double kSharesBeforeLastDepth = 0.7;
constexpr double kMostShares = 4.5;
// Progress may lag behind the search, so the result is given time to arrive.
constexpr double kPartOnServer = 0.8;

// By the depths for which the best move has stood.
constexpr auto kNeeds = std::to_array({1.9, 1.45, 1.15, 1.0, 0.9, 0.8});
// A score that falls by this much doubles the need, and no more. One that rises lowers it a little.
constexpr double kDoublingFall = 60;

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

Budget PlanOnClock(const GameClock& clock, const Delays& delays, double need) {
  const Duration spare = std::max(Duration(0), clock.left - delays.overhead);
  const Duration unspent = std::max(Duration(0), spare - delays.so_far);
  const bool sudden_death = clock.moves_to_go == 0;
  const int moves =
      sudden_death ? kMovesInSuddenDeath : std::min(clock.moves_to_go, kMostMovesPlanned);
  // A move makes two calls.
  const Duration gain_per_move = clock.increment - delays.overhead - 2 * delays.round_trip;
  const Duration pool = std::max(unspent + (moves - 1) * gain_per_move,
                                 Scaled(unspent, sudden_death ? kLeastPartInSuddenDeath : 0));
  const Duration share = pool / moves;
  const double most = moves == 1 ? kPartForLastSearch : kPartForSearch;
  const Duration search =
      std::min(Scaled(share, kMostShares), Scaled(std::min(unspent, pool), most));
  const Duration on_server = Scaled(search, kPartOnServer);

  const auto wait = [&](double part, Duration least) {
    return std::clamp(Scaled(spare, part), least, search + kPatienceInGame);
  };
  const Duration legal = wait(kPartForLegalMove, kLeastWaitForSearch);
  const auto after = [&](Duration time) { return std::min(delays.so_far + time, legal); };
  return {.after_depth = after(std::min(Scaled(share, kSharesBeforeLastDepth * need), on_server)),
          .on_server = after(on_server),
          .searched = after(search),
          .legal = legal,
          .nothing = wait(kPartForNoMove, kLeastWaitForMove)};
}

}  // namespace

void Stability::Note(std::string_view best_move, int64_t score) {
  if (best_move_.empty()) usual_score_ = static_cast<double>(score);
  unchanged_ = best_move == best_move_ ? unchanged_ + 1 : 0;
  best_move_ = best_move;
  fall_ = usual_score_ - static_cast<double>(score);
  usual_score_ -= fall_ / 3;
}

double Stability::Need() const {
  return kNeeds[std::min(unchanged_, kNeeds.size() - 1)] *
         std::exp2(std::clamp(fall_ / kDoublingFall, -0.25, 1.0));
}

Budget PlanTime(const Go& go, const Delays& delays, double need) {
  if (!go.move_time) return PlanOnClock(*go.clock, delays, need);
  const Duration time = *go.move_time;
  const Duration margin = std::min(delays.overhead, time / 2);
  Budget fixed = EndAt(time - margin / 2);
  fixed.after_depth = fixed.on_server = time - margin;
  if (!go.clock) return fixed;
  const Budget clocked = PlanOnClock(*go.clock, delays, need);
  return {std::min(fixed.after_depth, clocked.after_depth),
          std::min(fixed.on_server, clocked.on_server), std::min(fixed.searched, clocked.searched),
          clocked.legal, clocked.nothing};
}

Duration UsualRoundTrip(Duration usual, Duration latest) {
  return std::min(latest, 2 * usual + Milliseconds(1));
}

Budget EndAt(Duration time) {
  return {time, time, time, time + kPatienceForSearch, time + kPatienceForMove};
}

}  // namespace cutnode::client::uci
