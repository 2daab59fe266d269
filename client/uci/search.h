#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/uci/backend.h"
#include "client/uci/budget.h"
#include "client/uci/inquiry.h"

namespace cutnode::client::uci {

// One `go`. The server is asked on another thread, so that the time is kept whatever it does.
class Search : private Listener {
 public:
  Search(Question question, Say say)
      : question_(std::move(question)), say_(std::move(say)), pondering_(question_.go.ponder) {}

  // Starts the clock, and says `info` lines and exactly one `bestmove`, or else the counts of
  // a perft. To be called once.
  // Takes the usual round trip to the server, and gives it as this search has found it.
  Clock::duration Run(Backend& backend, Clock::duration round_trip);

  // These are thread-safe, and may come before Run().
  void Stop();
  void PonderHit();
  // Stops a search that would never answer by itself.
  void StopIfEndless();
  bool stopped();

 private:
  void OnMoves(const std::vector<std::string>& moves, Clock::duration round_trip) override;
  void OnProgress(const v1::SearchResult& progress) override;
  void OnResult(const v1::SearchResult& result) override;
  void OnWarning(const std::string& warning) override;
  void OnTrouble(const absl::Status& error) override;
  std::optional<Clock::duration> TimeLeft() override;

  // The rest need the lock.
  bool held() const { return !stop_time_ && (question_.go.infinite || pondering_); }
  std::optional<Budget> ClockBudget() const;
  std::optional<Clock::time_point> Due() const;
  void SayLines();
  void SayBestMove();
  void SayCounts();

  const Question question_;
  const Say say_;

  std::mutex mutex_;
  std::condition_variable changed_;
  bool pondering_;
  Clock::time_point start_;  // Of the clock: Run(), or a later `ponderhit`.
  std::optional<Clock::time_point> stop_time_;
  Clock::time_point asked_;  // When the server began to search, at the earliest.
  Clock::duration round_trip_{};
  std::vector<std::string> moves_;
  std::optional<v1::SearchResult> best_;
  Stability stability_;
  Clock::time_point first_progress_;
  absl::Status trouble_;  // The latest that was said.
  Clock::time_point last_info_;
  bool enough_ = false;  // Nothing more is to be had from the server, or is worth its time.
  bool answered_ = false;
};

}  // namespace cutnode::client::uci
