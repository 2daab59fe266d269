#include "client/rpc/retry.h"

#include <condition_variable>
#include <mutex>
#include <random>

namespace cutnode::client {
namespace {

constexpr std::chrono::microseconds kFirstPause(100'000);

}  // namespace

bool IsBroken(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsCancelled(status) || absl::IsInternal(status) ||
         absl::IsUnknown(status);
}

bool Backoff::Pause(const Call& call) {
  if (pauses_ == max_pauses_) return false;
  // Random, so that the callers of a dead replica do not all come back at once.
  const std::chrono::microseconds longest = kFirstPause * (1 << pauses_++);
  std::random_device random;
  const std::chrono::microseconds pause(
      std::uniform_int_distribution(longest.count() / 2, longest.count())(random));
  if (call.deadline && std::chrono::system_clock::now() + pause >= *call.deadline) return false;
  return SleepUntil(std::chrono::steady_clock::now() + pause, call.stop);
}

bool SleepUntil(std::chrono::steady_clock::time_point time, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_until(lock, stop, time, [] { return false; });
  return !stop.stop_requested();
}

}  // namespace cutnode::client
