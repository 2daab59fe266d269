// Reading files of positions in tests.
#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <string>
#include <string_view>
#include <vector>

#include "client/formats/position_file.h"

namespace cutnode::client {

inline std::vector<std::string> Numbered(const std::vector<Line>& lines) {
  std::vector<std::string> texts;
  texts.reserve(lines.size());
  for (const auto& [number, text] : lines) {
    texts.push_back(
        fmt::format("{}: {}", number, text.value_or("! " + std::string(text.status().message()))));
  }
  return texts;
}

inline PositionFile OpenDescriptor(std::string_view game, int descriptor) {
  return *PositionFile::Open(game, fmt::format("/dev/fd/{}", descriptor), {});
}

inline std::vector<std::string> PositionsIn(std::string_view game, std::string_view bytes) {
  const int descriptor = memfd_create("positions", 0);
  EXPECT_EQ(write(descriptor, bytes.data(), bytes.size()), std::ssize(bytes));
  PositionFile file = OpenDescriptor(game, descriptor);
  close(descriptor);
  std::vector<Line> lines;
  for (std::vector<Line> chunk; !(chunk = file.NextChunk()).empty();) {
    lines.insert(lines.end(), chunk.begin(), chunk.end());
  }
  return Numbered(lines);
}

}  // namespace cutnode::client
