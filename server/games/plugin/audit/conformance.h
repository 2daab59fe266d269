// Holds a plugin to the contract of <cutnode/plugin.h>, over seeded random games.
#pragma once

#include <cutnode/plugin.h>

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"

namespace cutnode::plugin {

// What to spend on each variant. The first limit that is met ends its check.
struct Effort {
  int64_t moves;  // A game that has begun is played to its end.
  std::chrono::milliseconds time;
  bool in_full;  // Also the variants that are listed, odd text, and several threads at once.
};

inline constexpr Effort kStartUpEffort = {2000, std::chrono::milliseconds(250), false};
inline constexpr Effort kFullEffort = {30'000, std::chrono::seconds(10), true};

struct Report {
  std::string variant;
  int64_t games = 0;
  int64_t states = 0;
  std::vector<std::string> faults;  // Of the first game that has any: a line each, with its place.
};

// Told what the plugin is about to be asked, in case it never answers.
using OnStep = absl::FunctionRef<void(std::string_view place)>;

// `game` has been adopted.
std::vector<Report> CheckConformance(const cutnode_game& game, const Effort& effort,
                                     OnStep on_step);

}  // namespace cutnode::plugin
