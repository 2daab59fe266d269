// Writes a proof. The adviser only picks moves: replies, leaves and links rest on the rules, so
// whatever is finished is true, even if the search or its table is wrong.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "proof/adviser.h"
#include "proof/checker/claim.h"

namespace cutnode::proof {

struct Budget {
  size_t max_bytes = size_t{64} << 20;  // Of the file; at most kMaxFileBytes.
  // If set, it is asked before more memory is taken: for a game read from `text_bytes`, and
  // `other_bytes` in all besides. An error ends the proof.
  std::function<absl::Status(size_t text_bytes, size_t other_bytes)> allot;
};

struct Built {
  std::string file;
  Bounds claim;  // In reported terms.
  Census census;
  double seconds = 0;
};

// Proves `claim`, which is in reported terms, of the position where `adviser` stands.
//
// Fails with TooLargeError if the file would pass its limit, Aborted if the adviser stops, and
// Internal if the advice is wrong. Besides the game, it holds at most 8 times the limit.
absl::StatusOr<Built> Build(std::string_view game, std::string_view position, Bounds claim,
                            Adviser& adviser, const Budget& budget);

absl::Status TooLargeError(size_t max_bytes);

}  // namespace cutnode::proof
