#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "common/mutex.h"

namespace cutnode::service {

// The transport's side of a call. No method blocks. One Write or Finish is in flight at a time,
// and is answered by Outbox::Written.
class Wire {
 public:
  virtual ~Wire() = default;

  // With `more`, another follows at once, so it need not be flushed.
  virtual void Write(std::string message, bool more) = 0;
  virtual void Finish(std::optional<std::string> last, const absl::Status& status) = 0;
  // Breaks the call off, whatever is in flight.
  virtual void Abort(const absl::Status& why) = 0;
};

// The answers of one call, on their way out. Thread-safe and never blocking, so a caller who
// stops reading holds up no thread; and small, as long as the sender heeds `backlogged`.
class Outbox {
 public:
  struct Listener {
    std::function<void()> on_room;    // The backlog has cleared.
    std::function<void()> on_cancel;  // Nobody is listening any more.
  };

  static constexpr size_t kBacklogBytes = size_t{32} << 10;

  explicit Outbox(Wire& wire) : wire_(wire) {}

  // At most once, before anything is sent. Calls `on_cancel` at once if that is past.
  void Listen(Listener listener);

  void Send(std::string message);
  // For news that the next makes stale: under a backlog, it replaces the last unsent message.
  void SendLatest(std::string message);
  // Ends the call after all that was sent. Only the first counts.
  void Finish(absl::Status status, std::optional<std::string> last = std::nullopt);

  // Ends the call now, drops what is unsent, and tells the listener as if it was cancelled.
  void Abort(absl::Status why);

  bool backlogged() const;
  // Of the messages that were sent, those that wait or are in flight.
  size_t unread_bytes() const;
  // Whether it has been finished, aborted or cancelled.
  bool ended() const;
  // Whether something that the caller must read is in flight.
  bool awaits_reader() const;
  // How the call ended: as finished or aborted, or Cancelled if that never reached the wire.
  absl::Status status() const;

  // For the transport.
  void Written(bool ok);
  void Cancel();

 private:
  void Add(std::string message, bool replace);
  void Flush();

  Wire& wire_;
  mutable Mutex mutex_;  // Not held while the wire or the listener is called.
  Listener listener_ ABSL_GUARDED_BY(mutex_);
  std::deque<std::string> unsent_ ABSL_GUARDED_BY(mutex_);
  size_t unsent_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  size_t writing_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  bool backlogged_ ABSL_GUARDED_BY(mutex_) = false;
  std::optional<absl::Status> status_ ABSL_GUARDED_BY(mutex_);
  std::optional<std::string> last_ ABSL_GUARDED_BY(mutex_);
  bool only_news_ ABSL_GUARDED_BY(mutex_) = false;  // The last message came by SendLatest.
  bool begun_ ABSL_GUARDED_BY(mutex_) = false;
  bool writing_ ABSL_GUARDED_BY(mutex_) = false;
  bool finished_ ABSL_GUARDED_BY(mutex_) = false;
  bool cancelled_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace cutnode::service
