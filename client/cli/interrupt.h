#pragma once

#include <stop_token>
#include <thread>

namespace cutnode::client {

// Turns Ctrl-C into a stop request. A second one ends the process at once.
//
// Must be made before any other thread, so that all of them leave the signal to this one.
class Interrupt {
 public:
  Interrupt();
  ~Interrupt();

  std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::jthread listener_;
};

}  // namespace cutnode::client
