#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace cutnode::service {

// The bearer tokens that the server accepts. Immutable. No error ever shows a token.
class Tokens {
 public:
  // One token a line. Blank lines and lines that start with # are skipped.
  static absl::StatusOr<Tokens> Parse(std::string_view file);

  // Judges a call's "authorization" header, in a time that tells nothing of the tokens.
  // `number` gets the token's place among them, from 1.
  absl::Status Check(std::optional<std::string_view> authorization, size_t* number = nullptr) const;

 private:
  using Digest = std::array<unsigned char, 32>;

  static Digest DigestOf(std::string_view token);

  std::vector<Digest> digests_;
};

}  // namespace cutnode::service
