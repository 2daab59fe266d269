#include "client/load/positions.h"

#include <fmt/core.h>

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"

namespace cutnode::client {
namespace {

constexpr int kValueSpread = 50;

std::string Varied(std::string spec, uint64_t seed) {
  const auto names = [&](const char* word) {
    return absl::StrContains(absl::AsciiStrToLower(spec), word);
  };
  if (names("seed")) return spec;
  const bool takes_value = !names("value") && (names("prescribed") || !names("model"));
  spec += fmt::format("{}seed={}", spec.empty() ? "" : ",", seed);
  const int value = static_cast<int>(seed % (2 * kValueSpread + 1)) - kValueSpread;
  return takes_value ? fmt::format("{},value={}", spec, value) : spec;
}

}  // namespace

Positions::Positions(std::vector<v1::Position> list, uint64_t first_seed)
    : list_(std::move(list)),
      first_seed_(first_seed),
      generated_(absl::EqualsIgnoreCase(list_.front().game(), "generated")) {}

v1::Position Positions::At(uint64_t index) const {
  v1::Position position = list_[index % list_.size()];
  if (generated_) position.set_text(Varied(position.text(), first_seed_ + index));
  return position;
}

}  // namespace cutnode::client
