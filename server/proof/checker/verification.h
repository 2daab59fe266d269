// All that cutnode-verify does with one file, and what it says of it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "proof/checker/checker.h"
#include "proof/checker/strategy.h"

namespace cutnode::proof {

struct Verification {
  std::string game;
  std::string position;
  std::string side;  // Whose values the claim gives: as in results, the side to move or Max.
  Bounds claim;
  Ruling ruling;
  size_t bytes = 0;
  double seconds = 0;
  std::optional<absl::StatusOr<Advice>> advice;  // If asked for, and the proof holds.
};

// Refuses what is too long, or starts as no proof does, without reading it all. "-" is standard
// input.
absl::StatusOr<std::string> LoadFile(const std::string& path);

// An error means that `file` makes no claim that could be checked.
absl::StatusOr<Verification> Verify(std::string_view file,
                                    const std::optional<std::string>& after = std::nullopt);

// A user's text for a terminal: as it is if that is safe and short, else quoted and cut.
std::string Shown(std::string_view text);
// Lines for a person.
std::string Describe(const Verification& verification);
// One line, with no newline.
std::string ToJson(std::string_view path, const absl::StatusOr<Verification>& verification);

}  // namespace cutnode::proof
