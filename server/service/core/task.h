#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "absl/status/status.h"
#include "search/options.h"
#include "service/core/timer.h"
#include "service/core/turn.h"

namespace cutnode::service {

enum class Priority : uint8_t { kInteractive, kBulk };

// What a task asks of the scheduler.
struct Demand {
  Priority priority = Priority::kInteractive;
  // Whether a turn is cheap to begin and can be thrown away unseen.
  bool triable = false;
  // When the task will end by itself, however late it begins.
  std::optional<Clock::time_point> due;
};

// The work of one call. The scheduler calls one method at a time, and holds no lock meanwhile.
// It ends with a Run that returns kDone, or with one Dismiss.
class Task {
 public:
  enum class Next : uint8_t {
    kDone,
    kAgain,   // Wants another turn.
    kParked,  // Wants another turn after Scheduler::Resume.
  };

  explicit Task(Demand demand) : demand_(demand) {}
  virtual ~Task() = default;

  virtual Next Run(const Turn& turn) = 0;
  virtual void Dismiss(absl::Status why) = 0;

 private:
  friend class Scheduler;

  const Demand demand_;
  // Guarded by the scheduler's lock.
  std::shared_ptr<Turn> turn_;
  std::optional<Turn::Kind> owed_;  // A turn that it may have without a slot.
  std::optional<Timer::Alarm> last_call_;
  bool had_slot_ = false;  // If so it may have answered in part, and is not refused for load.
  bool resumed_ = false;
  bool cancelled_ = false;
};

}  // namespace cutnode::service
