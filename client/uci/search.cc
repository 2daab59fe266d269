#include "client/uci/search.h"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "client/uci/info.h"

namespace cutnode::client::uci {
namespace {

constexpr Clock::duration kEffortInterval = std::chrono::seconds(1);
// Progress that was held up comes all at once, with the shallowest first.
constexpr Clock::duration kTimeToCatchUp = Milliseconds(5);

int64_t InMilliseconds(Clock::duration time) {
  return std::chrono::duration_cast<Milliseconds>(time).count();
}

}  // namespace

Clock::duration Search::Run(Backend& backend, Clock::duration round_trip) {
  // Only a game's clock runs while a private server starts. Inquire() reports a failure.
  if (!question_.go.clock) backend.Connect(question_.options).IgnoreError();
  std::unique_lock lock(mutex_);
  round_trip_ = round_trip;
  start_ = last_info_ = Clock::now();
  if (stop_time_) stop_time_ = start_;
  const std::jthread asker([&](const std::stop_token& stop) {
    Inquire(question_, backend, *this, stop);
    const std::lock_guard guard(mutex_);
    enough_ = true;
    changed_.notify_one();
  });
  while (held() || !enough_) {
    if (const std::optional<Clock::time_point> due = Due(); !due) {
      changed_.wait(lock);
    } else if (Clock::now() < *due) {
      changed_.wait_until(lock, *due);
    } else {
      break;
    }
  }
  question_.go.perft > 0 ? SayCounts() : SayBestMove();
  answered_ = true;
  round_trip = round_trip_;
  lock.unlock();  // The asker needs the lock to end.
  return round_trip;
}

void Search::Stop() {
  const std::lock_guard lock(mutex_);
  if (!stop_time_) stop_time_ = Clock::now();
  changed_.notify_one();
}

void Search::PonderHit() {
  const std::lock_guard lock(mutex_);
  if (std::exchange(pondering_, false)) start_ = Clock::now();
  changed_.notify_one();
}

void Search::StopIfEndless() {
  std::unique_lock lock(mutex_);
  if (!held() && question_.go.limited()) return;
  lock.unlock();
  Stop();
}

bool Search::stopped() {
  const std::lock_guard lock(mutex_);
  return stop_time_ || answered_;
}

void Search::OnMoves(const std::vector<std::string>& moves, Clock::duration round_trip) {
  const std::lock_guard lock(mutex_);
  moves_ = moves;
  asked_ = Clock::now();
  round_trip_ = UsualRoundTrip(round_trip_, round_trip);
  changed_.notify_one();
  if (const std::optional<Budget> budget = ClockBudget(); budget && question_.debug && !answered_) {
    say_(InfoString(fmt::format("round trip {} ms; searching for {} to {} ms",
                                InMilliseconds(round_trip), InMilliseconds(budget->after_depth),
                                InMilliseconds(budget->on_server))));
  }
}

void Search::OnProgress(const v1::SearchResult& progress) {
  const std::lock_guard lock(mutex_);
  // A search that another server took over starts again from depth 1.
  const bool behind = best_ && progress.depth() < best_->depth() && !progress.exact();
  if (answered_ || behind || !IsSearched(progress)) return;
  const bool deeper = !best_ || progress.depth() > best_->depth();
  const bool is_news = deeper || !SaySame(progress, *best_);
  if (!best_) first_progress_ = Clock::now();
  best_ = progress;
  if (is_news) {
    SayLines();
  } else if (Clock::now() - last_info_ >= kEffortInterval) {
    say_(EffortLine(progress));
    last_info_ = Clock::now();
  }
  if (!deeper) return;
  stability_.Note(progress.best_move(), progress.value());
  if (const std::optional<Budget> budget = ClockBudget()) {
    const bool forced = question_.go.clock && moves_.size() == 1;
    // By the server's watch: a shallow depth that arrives late has deeper ones close behind.
    const auto ended = asked_ + std::chrono::duration<double>(progress.stats().seconds());
    enough_ = forced || ended >= start_ + budget->after_depth;
  }
  changed_.notify_one();
}

void Search::OnResult(const v1::SearchResult& result) {
  const std::lock_guard lock(mutex_);
  if (answered_ || !(IsSearched(result) || question_.go.perft > 0)) return;
  const bool no_mate = result.stop_reason() == v1::STOP_REASON_NO_MATE;
  if (no_mate) say_(InfoString(result.outcome().summary()));
  if (no_mate && best_) {
    *best_->mutable_stats() = result.stats();  // Its values may be mere bounds on a mate.
  } else {
    best_ = result;
  }
  if (held()) SayLines();
}

void Search::OnWarning(const std::string& warning) {
  const std::lock_guard lock(mutex_);
  if (!answered_) say_(InfoString("warning: " + warning));
}

void Search::OnTrouble(const absl::Status& error) {
  const std::lock_guard lock(mutex_);
  if (answered_ || error.code() == trouble_.code()) return;
  trouble_ = error;
  say_(InfoString(std::string(error.message())));
}

std::optional<Clock::duration> Search::TimeLeft() {
  const std::lock_guard lock(mutex_);
  const std::optional<Budget> budget = ClockBudget();
  if (!budget) return std::nullopt;
  const Clock::duration left = start_ + budget->on_server - Clock::now();
  return std::max(Clock::duration(0), left - round_trip_);
}

std::optional<Budget> Search::ClockBudget() const {
  if (pondering_ || !question_.go.timed()) return std::nullopt;
  const Delays delays{Milliseconds(question_.options.overhead_ms), round_trip_,
                      std::max(asked_, start_) - start_};
  return PlanTime(question_.go, delays, stability_.Need());
}

std::optional<Clock::time_point> Search::Due() const {
  if (question_.go.perft > 0) return stop_time_;
  const auto end = [&](Clock::time_point start, const Budget& budget) {
    if (!best_) return start + (moves_.empty() ? budget.nothing : budget.legal);
    // No depth will end after a tablebase has answered, and the search only looks for a mate.
    const Clock::duration enough =
        best_->outcome().tablebase() ? budget.after_depth : budget.searched;
    return std::clamp(first_progress_ + kTimeToCatchUp, start + enough, start + budget.legal);
  };
  std::optional<Clock::time_point> due;
  if (const std::optional<Budget> budget = ClockBudget()) due = end(start_, *budget);
  if (!stop_time_) return due;
  return std::min(due.value_or(Clock::time_point::max()), end(*stop_time_, EndAt({})));
}

void Search::SayLines() {
  for (const std::string& line : InfoLines(*best_, question_.options.show_wdl)) say_(line);
  last_info_ = Clock::now();
}

void Search::SayCounts() {
  if (!best_ && !trouble_.ok()) return;
  for (const std::string& line : PerftLines(best_.value_or(v1::SearchResult()))) say_(line);
}

void Search::SayBestMove() {
  if (best_) {
    SayLines();
  } else {
    if (trouble_.ok()) say_(InfoString("the server did not answer in time"));
    if (!moves_.empty()) say_(InfoString("this move is legal, but was not searched"));
    best_.emplace();
  }
  // The server names no move where neither side can mate, and there any move will do.
  if (best_->best_move().empty() && !moves_.empty()) best_->set_best_move(moves_.front());
  say_(BestMoveLine(*best_));
}

}  // namespace cutnode::client::uci
