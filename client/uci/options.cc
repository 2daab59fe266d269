#include "client/uci/options.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"

namespace cutnode::client::uci {
namespace {

struct Spin {
  const char* name;
  int64_t Options::* value;
  int64_t least;
  int64_t most;
};

constexpr Spin kSpins[] = {
    {"Threads", &Options::threads, 1, kMaxThreads},
    {"Hash", &Options::hash_mib, 1, kMaxHashMib},
    {"MultiPV", &Options::multi_pv, 1, 256},
    {"Skill Level", &Options::skill, 1, kFullSkill},
    {"Seed", &Options::seed, 0, INT32_MAX},
    {"Move Overhead", &Options::overhead_ms, 0, 10'000},
    {"UCI_Elo", &Options::elo, kRatings.front().elo, kRatings.back().elo},
};

struct Check {
  const char* name;
  bool Options::* value;
};

constexpr Check kChecks[] = {
    {"UCI_LimitStrength", &Options::limit_strength},
    {"UCI_ShowWDL", &Options::show_wdl},
};

// How the protocol writes a string of no length.
constexpr char kNoText[] = "<empty>";

}  // namespace

std::vector<std::string> Options::Declare() const {
  // Ponder changes nothing here, but a GUI sends `go ponder` only to an engine that has it.
  std::vector<std::string> lines = {"option name Ponder type check default false"};
  for (const Spin& spin : kSpins) {
    lines.push_back(fmt::format("option name {} type spin default {} min {} max {}", spin.name,
                                this->*spin.value, spin.least, spin.most));
  }
  lines.push_back("option name SyzygyPath type string default " +
                  (syzygy_path.empty() ? kNoText : syzygy_path));
  for (const Check& check : kChecks) {
    lines.push_back(
        fmt::format("option name {} type check default {}", check.name, this->*check.value));
  }
  return lines;
}

absl::Status Options::Set(const Setting& setting) {
  if (absl::EqualsIgnoreCase(setting.name, "Ponder")) return absl::OkStatus();
  if (absl::EqualsIgnoreCase(setting.name, "SyzygyPath")) {
    syzygy_path = setting.value == kNoText ? "" : setting.value;
    return absl::OkStatus();
  }
  for (const Check& check : kChecks) {
    if (!absl::EqualsIgnoreCase(check.name, setting.name)) continue;
    if (absl::SimpleAtob(setting.value, &(this->*check.value))) return absl::OkStatus();
    return absl::InvalidArgumentError(
        fmt::format("{}: \"{}\" is neither true nor false", check.name, setting.value));
  }
  const Spin* spin = std::ranges::find_if(
      kSpins, [&](const Spin& known) { return absl::EqualsIgnoreCase(known.name, setting.name); });
  if (spin == std::end(kSpins)) {
    return absl::InvalidArgumentError(fmt::format("there is no option \"{}\"", setting.name));
  }
  const std::optional<int64_t> number = ParseClamped(setting.value, INT32_MIN, UINT32_MAX);
  int64_t& value = this->*spin->value;
  value = std::clamp(number.value_or(value), spin->least, spin->most);
  if (value == number) return absl::OkStatus();
  return absl::InvalidArgumentError(
      fmt::format("{}: \"{}\" is not a number from {} to {}; it is now {}", spin->name,
                  setting.value, spin->least, spin->most, value));
}

}  // namespace cutnode::client::uci
