// Protobuf's JSON form, to and from serialized messages.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "google/protobuf/descriptor.h"

namespace cutnode::service {

// Takes time and memory in proportion to the text. An error is InvalidArgument, and names the
// field.
//
// Protobuf's own reader accepts much that is not JSON, and of a field that is given twice keeps the
// last. This refuses all that it would have to drop or guess at.
absl::StatusOr<std::string> FromJson(const google::protobuf::Descriptor& type,
                                     std::string_view json);

// Writes fields that have their default value too, so that a draw's value is 0 and not absent.
absl::StatusOr<std::string> ToJson(const google::protobuf::Descriptor& type,
                                   const std::string& message);

// In quotes. `text` is UTF-8.
std::string JsonString(std::string_view text);

}  // namespace cutnode::service
