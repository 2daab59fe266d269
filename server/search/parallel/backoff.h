#pragma once

#include <thread>

namespace cutnode {

// Waits a moment between tries: at first without leaving the core, then by offering it to
// another thread, which may be the one that is waited for.
class Backoff {
 public:
  void Wait() {
    if (spinning()) {
      for (int i = 0; i < kPausesPerTry; ++i) Pause();
    } else {
      std::this_thread::yield();
    }
    ++tries_;
  }

  bool spinning() const { return tries_ < kSpinningTries; }
  long tries() const { return tries_; }

 private:
  // Together a few microseconds: about what a trip through the kernel would cost.
  static constexpr int kPausesPerTry = 8;
  static constexpr int kSpinningTries = 32;

  static void Pause() {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    asm volatile("yield");
#endif
  }

  long tries_ = 0;
};

}  // namespace cutnode
