#pragma once

#include <cutnode/plugin.h>

#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/fault.h"
#include "search/key.h"
#include "search/value.h"

namespace cutnode::plugin {

// "mnk:4,4,3", or "mnk" for the variant "".
std::string NameOf(const cutnode_game& game, std::string_view variant);

// One variant of a plugin's game, opened. Thread-safe.
class Variant {
 public:
  static absl::StatusOr<std::shared_ptr<const Variant>> Open(const cutnode_game& game,
                                                             std::string_view text);
  Variant(const cutnode_game& game, std::string name);

  const cutnode_game& game() const { return game_; }
  const std::string& name() const { return name_; }
  // Unlike that of any other Variant, even one of the same name. So neither a plugin's mistake nor
  // a chance of hashing lets two games share entries, and a faulty one's entries die with it.
  Key identity() const { return identity_; }

  const void* rules() const { return rules_.data(); }
  size_t state_size() const { return stated_.state_size; }
  int max_length() const { return static_cast<int>(stated_.max_length); }
  Value max_value() const { return stated_.max_value; }

  const Fault& fault() const { return fault_; }
  // Raises the fault. `breach` starts with the function that is to blame.
  [[gnu::cold]] void Blame(std::string_view breach) const;
  // What the fault was raised for.
  std::string breach() const;

 private:
  absl::Status CheckLimits() const;
  std::string Accusation() const { return "the plugin " + name_ + " is faulty: "; }

  const cutnode_game game_;
  cutnode_variant stated_{};
  const std::string name_;
  const Key identity_;
  mutable Fault fault_;
  alignas(std::max_align_t) std::array<char, CUTNODE_MAX_RULES_SIZE> rules_{};
};

}  // namespace cutnode::plugin
