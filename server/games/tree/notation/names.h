// The names of a tree's moves, packed into one string. Const methods are thread-safe.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace cutnode::tree {

inline constexpr size_t kMaxNameBytes = 255;

using NameId = uint32_t;
inline constexpr NameId kNoName = 0;

class Names {
 public:
  // Refuses what is too long or not printable UTF-8, so a name is safe to show as it stands.
  absl::StatusOr<NameId> Add(std::string_view name);

  std::string_view operator[](NameId id) const {
    return {packed_.data() + id + 1, static_cast<unsigned char>(packed_[id])};
  }

  bool empty() const { return packed_.size() == 1; }

 private:
  // Each name follows a byte that holds its length. The empty name comes first.
  std::string packed_ = std::string(1, '\0');
};

// The index that `name` spells, if it is written as a move without a name would be.
std::optional<uint32_t> AsIndex(std::string_view name);

// A name as a JSON string.
std::string JsonString(std::string_view name);

}  // namespace cutnode::tree
