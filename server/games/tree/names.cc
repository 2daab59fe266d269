#include "games/tree/names.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "fmt/format.h"
#include "games/quote.h"
#include "nlohmann/json.hpp"

namespace cutnode::tree {
namespace {

bool IsUtf8(std::string_view text) {
  if (std::ranges::all_of(text, absl::ascii_isascii)) return true;
  try {
    JsonString(text);
    return true;
  } catch (const nlohmann::json::type_error&) {
    return false;
  }
}

bool HasControlCharacter(std::string_view utf8) {
  unsigned char previous = 0;
  for (const unsigned char byte : utf8) {
    // 0xc2 leads U+0080 to U+009F, which are controls too.
    if (absl::ascii_iscntrl(byte) || (previous == 0xc2 && byte < 0xa0)) return true;
    previous = byte;
  }
  return false;
}

}  // namespace

absl::StatusOr<NameId> Names::Add(std::string_view name) {
  if (name.empty()) return kNoName;
  if (name.size() > kMaxNameBytes) {
    return absl::InvalidArgumentError(
        fmt::format("the name {} is too long; shorten it to {} bytes", Quote(name), kMaxNameBytes));
  }
  if (!IsUtf8(name) || HasControlCharacter(name)) {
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
