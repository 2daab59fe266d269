#include "service/core/outbox.h"

#include <utility>

#include "service/core/overload.h"

namespace cutnode::service {

void Outbox::Listen(Listener listener) {
  if (const MutexLock lock(mutex_); !cancelled_ && !status_) {
    listener_ = std::move(listener);
    return;
  }
  listener.on_cancel();
}

void Outbox::Send(std::string message) { Add(std::move(message), /*replace=*/false); }

void Outbox::SendLatest(std::string message) { Add(std::move(message), /*replace=*/true); }

void Outbox::Add(std::string message, bool replace) {
  if (const MutexLock lock(mutex_); !cancelled_ && !status_) {
    if (replace && backlogged_ && !unsent_.empty()) {
      unsent_bytes_ -= unsent_.back().size();
      unsent_.pop_back();
    }
    begun_ = true;
    only_news_ = replace;
    unsent_bytes_ += message.size();
    unsent_.push_back(std::move(message));
    backlogged_ |= unsent_bytes_ >= kBacklogBytes;
  }
  Flush();
}

void Outbox::Finish(absl::Status status, std::optional<std::string> last) {
  if (const MutexLock lock(mutex_); !status_) {
    status_ = std::move(status);
    last_ = std::move(last);
  }
  Flush();
}

void Outbox::Abort(absl::Status why) {
  Listener listener;
  bool break_off = false;
  if (const MutexLock lock(mutex_); !cancelled_ && (writing_ || !finished_)) {
    if (begun_) why = AsResumable(why);
    status_ = why;
    last_.reset();
    unsent_.clear();
    break_off = writing_;
    finished_ |= break_off;
    std::swap(listener, listener_);
  }
  break_off ? wire_.Abort(why) : Flush();
  if (listener.on_cancel) listener.on_cancel();
}

bool Outbox::awaits_reader() const {
  const MutexLock lock(mutex_);
  return writing_ && (status_ || !only_news_);
}

bool Outbox::backlogged() const {
  const MutexLock lock(mutex_);
  return backlogged_;
}

size_t Outbox::unread_bytes() const {
  const MutexLock lock(mutex_);
  return unsent_bytes_ + writing_bytes_;
}

bool Outbox::ended() const {
  const MutexLock lock(mutex_);
  return cancelled_ || status_;
}

absl::Status Outbox::status() const {
  const MutexLock lock(mutex_);
  return finished_ ? *status_ : absl::CancelledError();
}

void Outbox::Written(bool ok) {
  if (!ok) return Cancel();
  std::function<void()> on_room;
  {
    const MutexLock lock(mutex_);
    writing_ = false;
    writing_bytes_ = 0;
    if (backlogged_ && unsent_bytes_ < kBacklogBytes / 2) {
      backlogged_ = false;
      on_room = listener_.on_room;
    }
  }
  Flush();
  if (on_room) on_room();
}

void Outbox::Cancel() {
  Listener listener;
  if (const MutexLock lock(mutex_); !std::exchange(cancelled_, true)) {
    unsent_.clear();
    std::swap(listener, listener_);
  }
  if (listener.on_cancel) listener.on_cancel();
}

void Outbox::Flush() {
  std::optional<std::string> message;
  std::optional<absl::Status> ending;
  bool more = false;
  if (const MutexLock lock(mutex_); !writing_ && !finished_ && !cancelled_) {
    if (!unsent_.empty()) {
      message = std::move(unsent_.front());
      unsent_.pop_front();
      writing_bytes_ = message->size();
      unsent_bytes_ -= writing_bytes_;
      writing_ = true;
      more = !unsent_.empty() || status_.has_value();
    } else if (status_) {
      finished_ = writing_ = true;
      message = std::move(last_);
      ending = status_;
    }
  }
  if (ending) return wire_.Finish(std::move(message), *ending);
  if (message) wire_.Write(*std::move(message), more);
}

}  // namespace cutnode::service
