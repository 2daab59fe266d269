#include "games/plugin/variant.h"

#include <fmt/core.h>

#include <atomic>
#include <cstdint>
#include <utility>

#include "games/plugin/text.h"
#include "games/quote.h"

namespace cutnode::plugin {
namespace {

constexpr size_t kMaxVariantBytes = 100;

Key NewIdentity() {
  constexpr uint64_t kPluginTag = 0x706c7567696e;  // "plugin"
  static std::atomic<uint64_t> serial = 0;
  return MakeKey(kPluginTag, ++serial);
}

}  // namespace

std::string NameOf(const cutnode_game& game, std::string_view variant) {
  return fmt::format("{}{}{}", game.name, variant.empty() ? "" : ":", variant);
}

Variant::Variant(const cutnode_game& game, std::string name)
    : game_(game), name_(std::move(name)), identity_(NewIdentity()) {}

absl::StatusOr<std::shared_ptr<const Variant>> Variant::Open(const cutnode_game& game,
                                                             std::string_view text) {
  if (!text.empty() && game.variants == nullptr) {
    return absl::InvalidArgumentError(
        fmt::format("{} has no variants; leave out the colon and what follows", game.name));
  }
  const auto refusal = [&](std::string_view reason) {
    return absl::InvalidArgumentError(fmt::format("{} has no variant {}{}{}", game.name,
                                                  Quote(text), reason.empty() ? "" : ": ",
                                                  Printable(reason)));
  };
  if (!IsPlain(text, kMaxVariantBytes)) {
    return refusal(fmt::format("a variant is at most {} ASCII characters", kMaxVariantBytes));
  }
  auto variant = std::make_shared<Variant>(game, NameOf(game, text));
  variant->stated_ = {.size = sizeof(cutnode_variant), .rules = variant->rules_.data()};
  bool opened = false;
  const std::string reason = Written(kMaxErrorBytes, [&](char* error, size_t size) {
    opened = game.open(std::string(text).c_str(), &variant->stated_, error, size) != 0;
  });
  if (!opened) return refusal(reason);
  if (absl::Status status = variant->CheckLimits(); !status.ok()) return status;
  return variant;
}

absl::Status Variant::CheckLimits() const {
  const auto check = [&](std::string_view member, int64_t value, int64_t most) {
    if (value >= 1 && value <= most) return absl::OkStatus();
    return absl::InvalidArgumentError(fmt::format(
        "{}: open sets {} to {}, and cutnode takes 1 to {}", name_, member, value, most));
  };
  absl::Status status = check("state_size", stated_.state_size, CUTNODE_MAX_STATE_SIZE);
  status.Update(check("max_length", stated_.max_length, CUTNODE_MAX_LENGTH));
  status.Update(check("max_value", stated_.max_value, CUTNODE_MAX_VALUE));
  if (!status.ok() || stated_.rules == rules()) return status;
  return absl::InvalidArgumentError(
      name_ + ": open changes the pointer `rules`; write to the bytes that it points to");
}

void Variant::Blame(std::string_view breach) const {
  // Not INTERNAL, which clients take for a broken connection and try again.
  fault_.Raise(absl::FailedPreconditionError(Accusation().append(breach)));
}

std::string Variant::breach() const {
  return std::string(fault_.status().message()).erase(0, Accusation().size());
}

}  // namespace cutnode::plugin
