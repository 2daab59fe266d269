// From the API's messages to the engine's requests. Bad input is InvalidArgument, with its field.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "cutnode/v1/search.pb.h"
#include "engine/engine.h"
#include "service/core/task.h"

namespace cutnode::service {

// How to search, for any position.
struct Instructions {
  SearchRequest search;  // With neither position nor deadline.
  std::optional<std::chrono::nanoseconds> time_limit;
  std::optional<Priority> priority;
};

absl::StatusOr<Instructions> ReadOptions(const v1::SearchOptions& options);

// Reads a serialized v1::Position, whose text the result borrows.
absl::StatusOr<PositionRequest> ReadPosition(std::string_view bytes);

}  // namespace cutnode::service
