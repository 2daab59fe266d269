#pragma once

#include <grpcpp/completion_queue.h>

#include <atomic>
#include <stdexcept>

#include "service/core/thread_group.h"

namespace cutnode::service {

// The tag of an operation on the completion queue.
class Event {
 public:
  virtual void Happen(bool ok) = 0;

 protected:
  ~Event() = default;
};

// The threads that wait for a queue's events and act on them.
//
// An event may keep its thread for a whole search, so whoever takes one first sees to it that
// another thread is left waiting. gRPC's callback API would need a hand-over for every search,
// and in this version its threads doze for 100 ms after each idle second.
class Pollers {
 public:
  Pollers(grpc::CompletionQueue& queue, int most)
      : queue_(queue), threads_(most, [this] { Poll(); }) {
    if (!Add()) throw std::runtime_error("no thread could be started");
  }
  // Shuts the queue down. No operation may be started on it from then on.
  ~Pollers() { queue_.Shutdown(); }

 private:
  bool Add() {
    ++waiting_;
    if (threads_.Grow()) return true;
    --waiting_;
    return false;
  }

  void Poll() {
    void* tag = nullptr;
    for (bool ok = false; queue_.Next(&tag, &ok); ++waiting_) {
      if (--waiting_ == 0) Add();
      static_cast<Event*>(tag)->Happen(ok);
    }
  }

  grpc::CompletionQueue& queue_;
  std::atomic<int> waiting_ = 0;
  ThreadGroup threads_;
};

}  // namespace cutnode::service
