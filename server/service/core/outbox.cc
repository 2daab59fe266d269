#include "service/core/outbox.h"

#include <utility>

namespace cutnode::service {

void Outbox::Listen(Listener listener) {
  std::unique_lock lock(mutex_);
  if (!cancelled_) {
    listener_ = std::move(listener);
    return;
  }
  lock.unlock();
  listener.on_cancel();
}

void Outbox::Send(std::string message) { Add(std::move(message), /*replace=*/false); }

void Outbox::SendLatest(std::string message) { Add(std::move(message), /*replace=*/true); }

void Outbox::Add(std::string message, bool replace) {
  std::unique_lock lock(mutex_);
  if (cancelled_ || status_) return;
  if (replace && backlogged_ && !unsent_.empty()) {
    unsent_bytes_ -= unsent_.back().size();
    unsent_.pop_back();
  }
  unsent_bytes_ += message.size();
  unsent_.push_back(std::move(message));
  backlogged_ |= unsent_bytes_ >= kBacklogBytes;
  Flush(std::move(lock));
}

void Outbox::Finish(absl::Status status, std::optional<std::string> last) {
  std::unique_lock lock(mutex_);
  if (status_) return;
  status_ = std::move(status);
  last_ = std::move(last);
  Flush(std::move(lock));
}

bool Outbox::backlogged() const {
  const std::lock_guard lock(mutex_);
  return backlogged_;
}

absl::Status Outbox::status() const {
  const std::lock_guard lock(mutex_);
  return finished_ ? *status_ : absl::CancelledError();
}

void Outbox::Written(bool ok) {
  if (!ok) return Cancel();
  std::unique_lock lock(mutex_);
  writing_ = false;
  std::function<void()> on_room;
  if (backlogged_ && unsent_bytes_ < kBacklogBytes / 2) {
    backlogged_ = false;
    on_room = listener_.on_room;
  }
  Flush(std::move(lock));
  if (on_room) on_room();
}

void Outbox::Cancel() {
  std::unique_lock lock(mutex_);
  cancelled_ = true;
  unsent_.clear();
  const Listener listener = std::exchange(listener_, {});
  lock.unlock();
  if (listener.on_cancel) listener.on_cancel();
}

void Outbox::Flush(std::unique_lock<std::mutex> lock) {
  if (writing_ || finished_ || cancelled_) return;
  if (!unsent_.empty()) {
    std::string message = std::move(unsent_.front());
    unsent_.pop_front();
    unsent_bytes_ -= message.size();
    writing_ = true;
    const bool more = !unsent_.empty() || status_.has_value();
    lock.unlock();
    wire_.Write(std::move(message), more);
  } else if (status_) {
    finished_ = true;  // So nothing changes the status or the last message any more.
    lock.unlock();
    wire_.Finish(std::move(last_), *status_);
  }
}

}  // namespace cutnode::service
