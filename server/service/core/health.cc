#include "service/core/health.h"

namespace cutnode::service {

bool Health::serving() const {
  const MutexLock lock(mutex_);
  return Serving();
}

bool Health::draining() const {
  const MutexLock lock(mutex_);
  return draining_;
}

int Health::stuck_calls() const {
  const MutexLock lock(mutex_);
  return stuck_calls_;
}

void Health::Watch(const std::shared_ptr<Watcher>& watcher) {
  const MutexLock lock(mutex_);
  if (watchers_.size() == watchers_.capacity()) {
    std::erase_if(watchers_, [](const auto& weak) { return weak.expired(); });
  }
  watchers_.push_back(watcher);
  watcher->OnHealth(Serving());
}

void Health::Change(int stuck_calls, bool drain) {
  std::vector<std::shared_ptr<Watcher>> told;  // So that none is destroyed under the lock.
  const MutexLock lock(mutex_);
  const bool before = Serving();
  stuck_calls_ += stuck_calls;
  draining_ |= drain;
  if (Serving() == before) return;
  for (const std::weak_ptr<Watcher>& weak : watchers_) {
    if (const auto& watcher = told.emplace_back(weak.lock())) watcher->OnHealth(!before);
  }
}

}  // namespace cutnode::service
