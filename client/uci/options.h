#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/uci/commands.h"
#include "client/uci/strength.h"

namespace cutnode::client::uci {

inline constexpr int64_t kMaxThreads = 256;
inline constexpr int64_t kMaxHashMib = 1 << 20;
inline constexpr int64_t kFullSkill = 10;

// What `setoption` changes.
struct Options {
  int64_t threads = 1;
  int64_t hash_mib = 64;
  int64_t multi_pv = 1;
  int64_t skill = kFullSkill;
  bool limit_strength = false;  // Then `elo` takes the place of `skill`.
  int64_t elo = kRatings.front().elo;
  int64_t seed = 0;  // 0 for a new one each game.
  int64_t overhead_ms = 30;
  std::string syzygy_path;
  bool show_wdl = false;

  // The `option` lines, with the present values as defaults.
  std::vector<std::string> Declare() const;
  // A number out of range becomes the nearest one within, and the status says so.
  absl::Status Set(const Setting& setting);
};

}  // namespace cutnode::client::uci
