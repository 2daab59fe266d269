#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "absl/status/status.h"

namespace cutnode {

// While one lives, its thread can be stopped in the middle of reading a large position. It is found
// through the thread, since only trees are large, and most code between has no use for it.
class ReadingLimit {
 public:
  // An error from `check` ends the reading, and is passed on.
  explicit ReadingLimit(std::function<absl::Status()> check)
      : check_(std::move(check)), outer_(std::exchange(current, this)) {}
  ReadingLimit(const ReadingLimit&) = delete;
  ReadingLimit& operator=(const ReadingLimit&) = delete;
  ~ReadingLimit() { current = outer_; }

  // For a reader, at each node.
  static absl::Status Poll() {
    if (current == nullptr || --current->countdown_ > 0) return absl::OkStatus();
    current->countdown_ = kPollsPerCheck;
    return current->check_();
  }
  // For the owner, before each position.
  static void Restart() {
    if (current != nullptr) current->countdown_ = kFreePolls;
  }

 private:
  // Some milliseconds' worth, so that an ordinary tree gets a move however little time is left.
  static constexpr int64_t kFreePolls = 200'000;
  static constexpr int64_t kPollsPerCheck = 4096;

  static inline thread_local ReadingLimit* current = nullptr;

  const std::function<absl::Status()> check_;
  ReadingLimit* const outer_;
  int64_t countdown_ = kFreePolls;
};

}  // namespace cutnode
