#include "service/pollers.h"

#include <stdexcept>

namespace cutnode::service {

Pollers::Pollers(grpc::CompletionQueue& queue, int most)
    : queue_(queue), threads_(most, [this] { Poll(); }) {
  Add();
  if (waiting_ == 0) throw std::runtime_error("no thread could be started");
}

void Pollers::Add() {
  ++waiting_;
  if (!threads_.Grow()) --waiting_;
}

void Pollers::Poll() {
  void* tag = nullptr;
  bool ok = false;
  while (queue_.Next(&tag, &ok)) {
    if (--waiting_ == 0) Add();
    static_cast<Event*>(tag)->Happen(ok);
    ++waiting_;
  }
}

}  // namespace cutnode::service
