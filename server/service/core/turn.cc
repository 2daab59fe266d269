#include "service/core/turn.h"

#include <pthread.h>

namespace cutnode::service {

void Turn::Begin() {
  pthread_getcpuclockid(pthread_self(), &thread_clock_);
  used_before_ = Used();
}

std::chrono::nanoseconds Turn::Used() const {
  timespec used{};
  clock_gettime(thread_clock_, &used);
  return std::chrono::seconds(used.tv_sec) + std::chrono::nanoseconds(used.tv_nsec) - used_before_;
}

}  // namespace cutnode::service
