// Reads a request's bulky fields straight from its bytes.
//
// As protobuf objects, two bytes of a message can take seventy of memory. So positions, texts and
// trees are found in place, and protobuf parses only the small remainder.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "google/protobuf/message_lite.h"

namespace cutnode::service {

// A field of a message, as views into its bytes.
struct Field {
  int number = 0;
  std::string_view whole;                   // With its tag.
  std::optional<std::string_view> payload;  // If it is a string or a message.
};

// Removes the first field from `message`, which is not empty.
absl::StatusOr<Field> TakeField(std::string_view& message);

// Offers each string or message field to `take`, and parses those that it leaves into `rest`.
absl::Status SplitMessage(std::string_view message, google::protobuf::MessageLite& rest,
                          absl::FunctionRef<bool(int number, std::string_view payload)> take);

// The Position messages in field 1 of a request, still serialized.
class Positions {
 public:
  static constexpr size_t kMaxBatch = 100'000;

  // Parses the other fields into `rest`. The request's bytes must outlive the result.
  static absl::StatusOr<Positions> OfBatch(std::string_view request,
                                           google::protobuf::MessageLite& rest);
  static absl::StatusOr<Positions> OfSingle(std::string_view request,
                                            google::protobuf::MessageLite& rest);

  size_t size() const { return size_; }
  size_t largest_bytes() const { return largest_bytes_; }
  std::string_view front() const { return front_; }
  void Pop();

 private:
  void FindFront();

  std::string_view front_;
  std::string_view unread_;
  size_t size_ = 0;
  size_t largest_bytes_ = 0;
};

}  // namespace cutnode::service
