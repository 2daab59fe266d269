// The text notation of a generated tree: "model=prescribed,width=2..5,depth=10,path=0.3".
#pragma once

#include <charconv>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/generated/parameters.h"
#include "search/game.h"

namespace cutnode::generated {

struct SpecText {
  GeneratorSpec spec;
  std::string_view path;  // Moves from the root, with dots between. Borrowed from the text.
};

// Reads the syntax alone; Resolve checks the limits.
absl::StatusOr<SpecText> ReadSpec(std::string_view text);

// No more moves than it takes to pass a leaf, however long the path is.
std::vector<std::string_view> PathMoves(std::string_view path);

// A move at a node that has `width` children.
absl::StatusOr<Move> ParseIndex(std::string_view text, size_t width);

// Every parameter of the model, defaults included.
std::string WriteSpec(const Parameters& parameters, std::span<const Move> path);

// A decimal number that fits in T and fills `text`.
template <class T>
std::optional<T> ParseNumber(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  T number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

}  // namespace cutnode::generated
