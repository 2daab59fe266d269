#include "service/core/memory_budget.h"

#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

#include "common/units.h"
#include "service/core/overload.h"

namespace cutnode::service {
namespace {

constexpr uint64_t kMebibyte = uint64_t{1} << 20;
// Even on loopback, only a few mebibytes arrive in this time.
constexpr std::chrono::milliseconds kPatrolInterval{2};
// An upload that takes longer than this may have stalled.
constexpr std::chrono::seconds kBriskUpload{2};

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

absl::Status MemoryBudget::Resize(Lease& lease, uint64_t bytes) {
  if (bytes > leasable()) {
    return OversizedError(fmt::format(
        "a request of this size needs a server with --request-memory {}, and this one has {}",
        FormatBytes(bytes + bytes / 3), FormatBytes(bytes_)));
  }
  // Only the lease's holder changes its size, so this needs no lock.
  if (lease.bytes_ >= bytes + 16 * kMebibyte) malloc_trim(0);
  std::vector<EndCall> revoked;
  bool granted = false;
  {
    const MutexLock lock(mutex_);
    granted = bytes <= lease.bytes_ || (!lease.revoked_ && MakeRoom(lease, bytes, revoked));
    if (granted) Book(lease, bytes, lease.revoked_);
  }
  for (const EndCall& revoke : revoked) {
    revoke(OverloadedError(fmt::format(
        "this caller held more than its share of the --request-memory of {}, and another needs it; "
        "try again shortly, with fewer calls at once",
        FormatBytes(bytes_))));
  }
  if (granted) return absl::OkStatus();
  return OverloadedError(
      fmt::format("other requests are using the --request-memory of {}; try again shortly",
                  FormatBytes(bytes_)));
}

// Whether the lease can grow to `bytes`. A caller within its even share takes from those beyond
// theirs, the largest call first. No caller loses its only call, so a caller's one small call may
// borrow a little from the uploads' quarter instead. So may any, while revoked calls end.
bool MemoryBudget::MakeRoom(const Lease& lease, uint64_t bytes, std::vector<EndCall>& revoked) {
  const uint64_t more = bytes - lease.bytes_;
  const auto own = holdings_.find(lease.caller_);
  const bool is_new = own == holdings_.end();
  const uint64_t wanted = (is_new ? 0 : own->second.bytes) + more;
  const uint64_t limit = leasable() + (wanted == bytes && bytes <= bytes_ / 64 ? bytes_ / 16 : 0);
  const uint64_t share = leasable() / (holdings_.size() + (is_new ? 1 : 0));
  while (reserved_ - revoked_ + more > limit) {
    const Holding* largest = nullptr;
    for (const auto& [caller, holding] : holdings_) {
      if (holding.bytes <= share || holding.leases.size() < 2) continue;
      if (largest == nullptr || holding.bytes > largest->bytes) largest = &holding;
    }
    if (wanted > share || largest == nullptr) return false;
    Lease& victim = **std::ranges::max_element(largest->leases.rbegin(), largest->leases.rend(), {},
                                               &Lease::bytes_);
    revoked.push_back(victim.revoke_);
    Book(victim, victim.bytes_, /*revoked=*/true);
  }
  return reserved_ + more <= bytes_;
}

void MemoryBudget::Book(Lease& lease, uint64_t bytes, bool revoked) {
  const uint64_t held = lease.revoked_ ? 0 : lease.bytes_;
  const uint64_t holds = revoked ? 0 : bytes;
  reserved_ += bytes - lease.bytes_;
  revoked_ += (bytes - holds) - (lease.bytes_ - held);
  if (bytes != lease.bytes_) lease.bytes_ = bytes;  // A revocation must not write it.
  lease.revoked_ = revoked;
  if (held == holds) return;
  Holding& holding = holdings_[lease.caller_];
  holding.bytes += holds - held;
  if (held == 0) lease.place_ = holding.leases.insert(holding.leases.end(), &lease);
  if (holds == 0) holding.leases.erase(lease.place_);
  if (holding.leases.empty()) holdings_.erase(lease.caller_);
}

std::shared_ptr<void> MemoryBudget::WatchUpload(std::string caller, EndCall cut_off) {
  const MutexLock lock(mutex_);
  const uint64_t upload = uploads_begun_++;
  uploads_.emplace(upload, Upload{std::move(caller), Clock::now(), std::move(cut_off)});
  if (!std::exchange(patrolling_, true)) {
    timer_.At(Clock::now() + kPatrolInterval, [this] { Patrol(); });
  }
  return {nullptr, [this, upload](void*) {
            const MutexLock inner(mutex_);
            uploads_.erase(upload);
          }};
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

absl::Status MemoryBudget::CheckMessage(uint64_t bytes) const {
  if (bytes <= bytes_ / 4) return absl::OkStatus();
  return OversizedError(
      fmt::format("a message is limited to {}, a quarter of the --request-memory of {}; send less",
                  FormatBytes(bytes_ / 4), FormatBytes(bytes_)));
}

// A message is to blame if it arrived alone and much of the growth came meanwhile. Otherwise it
// may only have come at a bad time.
absl::Status MemoryBudget::CutOffError() const {
  if (loner_ && last_measure_ > loner_->measure + bytes_ / 8) return CheckMessage(UINT64_MAX);
  return OverloadedError(fmt::format(
      "the messages now arriving exceed a quarter of the --request-memory of {}; send less, or "
      "try again shortly",
      FormatBytes(bytes_)));
}

// Removes the uploads that began before `seen`. Of several it spares one, so that someone gets
// through: that of the caller with the fewest, then one that has not stalled, then the oldest.
std::vector<MemoryBudget::EndCall> MemoryBudget::TakeVictims(uint64_t seen) {
  const auto end = uploads_.lower_bound(seen);
  std::map<std::string, int> by_caller;
  for (auto upload = uploads_.begin(); upload != end; ++upload) ++by_caller[upload->second.caller];
  const Clock::time_point stale = Clock::now() - kBriskUpload;
  auto spared = std::ranges::min_element(uploads_.begin(), end, {}, [&](const auto& upload) {
    return std::tuple(by_caller[upload.second.caller], upload.second.start < stale);
  });
  if (std::distance(uploads_.begin(), end) == 1) spared = end;
  std::vector<EndCall> victims;
  for (auto next = uploads_.begin(); next != end;) {
    const auto upload = next++;
    if (upload != spared) victims.push_back(std::move(uploads_.extract(upload).mapped().cut_off));
  }
  return victims;
}

// Spares small messages, which never last from one patrol to the next.
void MemoryBudget::Patrol() {
  uint64_t seen = 0;
  {
    const MutexLock lock(mutex_);
    seen = std::exchange(uploads_seen_, uploads_begun_);
    patrolling_ = !uploads_.empty();
    if (patrolling_) timer_.At(Clock::now() + kPatrolInterval, [this] { Patrol(); });
    if (!patrolling_ || uploads_.begin()->first >= seen) return;
  }
  const bool overgrown = Overgrowing();
  std::vector<EndCall> victims;
  {
    const MutexLock lock(mutex_);
    const auto end = uploads_.lower_bound(seen);
    if (end == uploads_.begin() || std::next(uploads_.begin()) != end) {
      loner_.reset();
    } else if (const uint64_t only = uploads_.begin()->first; !loner_ || loner_->upload != only) {
      loner_ = {only, last_measure_};
    }
    if (overgrown) victims = TakeVictims(seen);
  }
  for (const EndCall& cut_off : victims) cut_off(CutOffError());
}

}  // namespace cutnode::service
