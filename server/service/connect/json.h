// Protobuf's JSON form, to and from serialized messages.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "google/protobuf/descriptor.h"

namespace cutnode::service {

// Turns a request into protobuf, in time and memory that are in proportion to its text.
//
// Protobuf's own reader accepts much that is not JSON, and of a field that is given twice keeps the
// last. This refuses all that it would have to drop or guess at.
class JsonReader {
 public:
  JsonReader(const google::protobuf::Descriptor& type, std::string json);
  ~JsonReader();

  // Reads up to this much more, and tells whether that was all. An error is InvalidArgument, and
  // names the field.
  absl::StatusOr<bool> Read(size_t bytes);
  std::string TakeMessage();

 private:
  struct Parser;

  const std::string json_;
  size_t read_ = 0;
  std::unique_ptr<Parser> parser_;
};

// Writes fields that have their default value too, so that a draw's value is 0 and not absent.
//
// Protobuf's own writer looks up every type anew for each message, which takes longer than all the
// rest of a short call.
absl::StatusOr<std::string> ToJson(const google::protobuf::Descriptor& type,
                                   const std::string& message);

// In quotes. `text` is UTF-8.
std::string JsonString(std::string_view text);

}  // namespace cutnode::service
