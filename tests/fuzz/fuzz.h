// libFuzzer's entry point, for a program that defines Fuzz.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace cutnode {

void Fuzz(std::string_view input);

inline void Require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "violated: %s\n", property);
  std::abort();
}

}  // namespace cutnode

// NOLINTNEXTLINE(misc-definitions-in-headers): each program is one file.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  cutnode::Fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}
