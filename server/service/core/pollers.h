#pragma once

#include <atomic>
#include <functional>
#include <stdexcept>
#include <utility>

#include "service/core/thread_group.h"

namespace cutnode::service {

// The threads that wait for a front's events and act on them. Thread-safe.
//
// An event may keep its thread for a whole search, which saves a hand-over. So whoever takes one
// first sees to it that another thread is left waiting.
class Pollers {
 public:
  // Lives while one of the threads acts on an event that may take long.
  class Busy {
   public:
    explicit Busy(Pollers& pollers) : pollers_(pollers) {
      if (--pollers_.waiting_ == 0) pollers_.Add();
    }
    Busy(const Busy&) = delete;
    Busy& operator=(const Busy&) = delete;
    ~Busy() { ++pollers_.waiting_; }

   private:
    Pollers& pollers_;
  };

  // Each thread runs `loop`, which must return before this is destroyed.
  Pollers(int most, std::function<void(Pollers&)> loop)
      : threads_(most, [this, poll = std::move(loop)] { poll(*this); }) {
    if (!Add()) throw std::runtime_error("no thread could be started");
  }

 private:
  bool Add() {
    ++waiting_;
    if (threads_.Grow()) return true;
    --waiting_;
    return false;
  }

  std::atomic<int> waiting_ = 0;
  ThreadGroup threads_;
};

}  // namespace cutnode::service
