#pragma once

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "engine/engine.h"
#include "fuzz.h"

namespace cutnode {

// A position is either refused in one clean line, or has a canonical form that reads back as the
// same position, in which a listed move can be played.
inline void CheckNotation(PositionRequest request) {
  const absl::StatusOr<Description> first = Engine::Describe(std::move(request));
  if (!first.ok()) {
    Require(absl::IsInvalidArgument(first.status()), "a refusal is InvalidArgument");
    Require(std::ranges::none_of(first.status().message(), absl::ascii_iscntrl),
            "a refusal has no control characters");
    return;
  }
  if (first->position.starts_with('(')) return;  // Only a summary.
  const std::string_view text = first->position;
  const absl::StatusOr<Description> second = Engine::Describe({first->game, text});
  Require(second.ok(), "the canonical form can be read");
  Require(second->position == text && second->legal_moves == first->legal_moves &&
              second->outcome == first->outcome,
          "the canonical form is the same position");
  Require(first->legal_moves.empty() == first->outcome.has_value(), "only the end has no moves");
  if (first->legal_moves.empty()) return;
  Require(Engine::Describe({first->game, text, {first->legal_moves.back()}}).ok(),
          "a listed move can be played");
}

}  // namespace cutnode
