// Which build of a game's hot code runs. All give the same results.
#pragma once

#include <cstdint>

namespace cutnode {

enum class Path : uint8_t { kPortable, kVector };

// The vector path needs AVX2 and BMI2.
inline Path FastestPath() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) return Path::kVector;
#endif
  return Path::kPortable;
}

}  // namespace cutnode
