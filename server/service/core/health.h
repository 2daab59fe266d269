#pragma once

#include <memory>
#include <vector>

#include "common/mutex.h"

namespace cutnode::service {

// Whether the server should be sent calls: not while it drains, or has a stuck thread. Thread-safe.
class Health {
 public:
  class Watcher {
   public:
    // Called under the lock, so changes come in order.
    virtual void OnHealth(bool serving) = 0;

   protected:
    ~Watcher() = default;
  };

  bool serving() const;
  bool draining() const;
  int stuck_calls() const;

  void Drain() { Change(0, /*drain=*/true); }
  void CountStuckCalls(int change) { Change(change, /*drain=*/false); }
  // Tells the watcher now, and of each change for as long as it lives.
  void Watch(const std::shared_ptr<Watcher>& watcher);

 private:
  void Change(int stuck_calls, bool drain);
  bool Serving() const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    return !draining_ && stuck_calls_ == 0;
  }

  mutable Mutex mutex_;
  bool draining_ ABSL_GUARDED_BY(mutex_) = false;
  int stuck_calls_ ABSL_GUARDED_BY(mutex_) = 0;
  std::vector<std::weak_ptr<Watcher>> watchers_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace cutnode::service
