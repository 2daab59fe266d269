#include "games/tree/notation/names.h"

#include <charconv>

#include "fmt/format.h"
#include "games/quote.h"
#include "nlohmann/json.hpp"

namespace cutnode::tree {

absl::StatusOr<NameId> Names::Add(std::string_view name) {
  if (name.empty()) return kNoName;
  if (name.size() > kMaxNameBytes) {
    return absl::InvalidArgumentError(
        fmt::format("the name {} is too long; shorten it to {} bytes", Quote(name), kMaxNameBytes));
  }
  if (Printable(name) != name) {
    return absl::InvalidArgumentError(fmt::format(
        "the name {} cannot be printed; use UTF-8 with no control characters", Quote(name)));
  }
  const auto id = static_cast<NameId>(packed_.size());
  packed_ += static_cast<char>(name.size());
  packed_ += name;
  return id;
}

std::optional<uint32_t> AsIndex(std::string_view name) {
  if (name.size() > 1 && name.front() == '0') return std::nullopt;
  uint32_t index = 0;
  const char* const end = name.data() + name.size();
  const auto [stop, error] = std::from_chars(name.data(), end, index);
  return error == std::errc() && stop == end ? std::optional(index) : std::nullopt;
}

std::string JsonString(std::string_view name) { return nlohmann::json(name).dump(); }

}  // namespace cutnode::tree
