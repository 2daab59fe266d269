// The lines of --json.
#pragma once

#include <cstdint>
#include <string>

#include "absl/status/status.h"

namespace google::protobuf {
class Message;
}

namespace cutnode::client {

// proto3 JSON, with the .proto's field names and with defaults.
std::string ToJson(const google::protobuf::Message& message);

std::string ErrorJson(int64_t line, const absl::Status& error);

}  // namespace cutnode::client
