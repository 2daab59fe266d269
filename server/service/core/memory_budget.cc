#include "service/core/memory_budget.h"

#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "common/units.h"
#include "service/core/overload.h"

namespace cutnode::service {
namespace {

constexpr uint64_t kMebibyte = uint64_t{1} << 20;
// Even on loopback, only a few mebibytes arrive in this time.
constexpr std::chrono::milliseconds kPatrolInterval{2};

// Runs `action` when the last copy goes.
MemoryBudget::Lease AtEnd(auto action) {
  return {nullptr, [action](void*) { action(); }};
}

}  // namespace

MemoryBudget::MemoryBudget(uint64_t bytes, std::function<uint64_t()> measure, uint64_t slack)
    : bytes_(bytes), measure_(std::move(measure)), baseline_(measure_() + slack) {}

// The message is held twice while it is made contiguous. The densest tree takes two bytes a node
// as text and 64 while it is read, until the limit on nodes caps that; then names and ids count.
uint64_t MemoryBudget::Need(uint64_t message_bytes, uint64_t position_bytes) {
  constexpr uint64_t kCallAndBacklog = 64 << 10;
  return kCallAndBacklog + 2 * message_bytes +
         std::min(32 * position_bytes, 640 * kMebibyte + 4 * position_bytes);
}

absl::StatusOr<MemoryBudget::Lease> MemoryBudget::Reserve(uint64_t bytes, uint64_t held) {
  const uint64_t leasable = bytes_ - bytes_ / 4;
  if (const uint64_t total = held + bytes; total > leasable) {
    return OversizedError(fmt::format(
        "a request of this size needs a server with --request-memory {}, and this one has {}",
        FormatBytes(total + total / 3), FormatBytes(bytes_)));
  }
  const MutexLock lock(mutex_);
  if (reserved_ + bytes > leasable) {
    return OverloadedError(
        fmt::format("other requests are using the --request-memory of {}; try again shortly",
                    FormatBytes(bytes_)));
  }
  reserved_ += bytes;
  return AtEnd([this, bytes] { Release(bytes); });
}

void MemoryBudget::Release(uint64_t bytes) {
  if (bytes >= 16 * kMebibyte) malloc_trim(0);
  const MutexLock lock(mutex_);
  reserved_ -= bytes;
}

MemoryBudget::Lease MemoryBudget::WatchUpload(std::function<void(absl::Status)> cut_off) {
  const MutexLock lock(mutex_);
  const uint64_t upload = uploads_begun_++;
  uploads_.emplace(upload, std::move(cut_off));
  if (!std::exchange(patrolling_, true)) {
    timer_.At(Clock::now() + kPatrolInterval, [this] { Patrol(); });
  }
  return AtEnd([this, upload] {
    const MutexLock inner(mutex_);
    uploads_.erase(upload);
  });
}

uint64_t MemoryBudget::reserved() const {
  const MutexLock lock(mutex_);
  return reserved_;
}

// Memory that stands still is not the uploads' doing.
bool MemoryBudget::Overgrowing() {
  const uint64_t before = last_measure_;
  const auto over = [&] {
    last_measure_ = measure_();
    return last_measure_ > std::max(before, baseline_ + reserved() + bytes_ / 4);
  };
  if (!over()) return false;
  malloc_trim(0);  // What has been freed does not count.
  return over();
}

// A message is to blame if it arrived alone and much of the growth came meanwhile. Otherwise it
// may only have come at a bad time.
absl::Status MemoryBudget::CutOffError() const {
  if (loner_ && last_measure_ > loner_->measure + bytes_ / 8) {
    return OversizedError(fmt::format(
        "a message is limited to {}, a quarter of the --request-memory of {}; send less",
        FormatBytes(bytes_ / 4), FormatBytes(bytes_)));
  }
  return OverloadedError(fmt::format(
      "the messages now arriving exceed a quarter of the --request-memory of {}; send less, or "
      "try again shortly",
      FormatBytes(bytes_)));
}

// Spares small messages, which never last from one patrol to the next, and the oldest large one
// while there are others, so that someone gets through.
void MemoryBudget::Patrol() {
  mutex_.Lock();
  const uint64_t seen = std::exchange(uploads_seen_, uploads_begun_);
  const auto slow = [&]() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    return std::distance(uploads_.begin(), uploads_.lower_bound(seen));
  };
  std::vector<std::function<void(absl::Status)>> victims;
  if (slow() > 0) {
    mutex_.Unlock();
    const bool overgrown = Overgrowing();
    mutex_.Lock();
    if (slow() != 1) {
      loner_.reset();
    } else if (const uint64_t only = uploads_.begin()->first; !loner_ || loner_->upload != only) {
      loner_ = {only, last_measure_};
    }
    auto upload = std::next(uploads_.begin(), slow() > 1 ? 1 : 0);
    while (overgrown && upload != uploads_.end() && upload->first < seen) {
      victims.push_back(std::move(uploads_.extract(upload++).mapped()));
    }
  }
  patrolling_ = !uploads_.empty();
  if (patrolling_) timer_.At(Clock::now() + kPatrolInterval, [this] { Patrol(); });
  mutex_.Unlock();
  for (const auto& cut_off : victims) cut_off(CutOffError());
}

}  // namespace cutnode::service
