// From the API's messages to the engine's requests. Bad input is InvalidArgument, with its field.
#pragma once

#include <chrono>
#include <string_view>

#include "absl/status/statusor.h"
#include "cutnode/v1/search.pb.h"
#include "engine/engine.h"

namespace cutnode::service {

// The result has neither position nor deadline.
absl::StatusOr<SearchRequest> ReadOptions(const v1::SearchOptions& options);
absl::StatusOr<std::chrono::nanoseconds> ReadTimeLimit(const google::protobuf::Duration& limit);

// Reads a serialized v1::Position, whose text the result borrows.
absl::StatusOr<PositionRequest> ReadPosition(std::string_view bytes);

}  // namespace cutnode::service
