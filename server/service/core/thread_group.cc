#include "service/core/thread_group.h"

#include <system_error>

namespace cutnode::service {

ThreadGroup::~ThreadGroup() {
  {
    const std::lock_guard lock(mutex_);
    most_ = 0;
  }
  for (std::jthread& thread : threads_) thread.join();
}

bool ThreadGroup::Grow() {
  const std::lock_guard lock(mutex_);
  if (threads_.size() >= most_) return false;
  try {
    threads_.emplace_back(loop_);
    return true;
  } catch (const std::system_error&) {
    return false;
  }
}

}  // namespace cutnode::service
