#include "proof/budget.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/units.h"

namespace cutnode::proof {
namespace {

// The graph is held as a draft and as laid out, and twice while either's string grows.
constexpr size_t kGraphCopies = 3;
constexpr size_t kFirstAllotment = size_t{64} << 10;

}  // namespace

absl::Status TooLargeError(size_t max_bytes) {
  return absl::FailedPreconditionError(fmt::format(
      "the proof passes the size limit of {}; raise the limit, or prove one bound with a window",
      FormatBytes(max_bytes)));
}

bool Account::Charge(int64_t graph_bytes, size_t index_bytes) {
  const MutexLock lock(mutex_);
  if (!status_.ok()) return false;
  graph_bytes_ = std::max<int64_t>(graph_bytes_ + graph_bytes, 0);
  const size_t held = kGraphCopies * graph_bytes_ + index_bytes;
  if (text_bytes_ + graph_bytes_ > budget_.max_bytes) {
    status_ = TooLargeError(budget_.max_bytes);
  } else if (held >= allotted_ && budget_.allot) {
    allotted_ = std::max(held + held / 4, kFirstAllotment);
    status_ = budget_.allot(text_bytes_, allotted_);
  }
  return status_.ok();
}

void Account::Fail(const absl::Status& error) {
  const MutexLock lock(mutex_);
  status_.Update(error);
}

absl::Status Account::status() const {
  const MutexLock lock(mutex_);
  return status_;
}

}  // namespace cutnode::proof
