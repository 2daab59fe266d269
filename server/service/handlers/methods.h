// The RPCs of cutnode.v1.SearchService. To add one, declare it in the .proto file, write its
// handler and list it in methods.cc. Unary and server-streaming ones are handled alike.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "absl/status/status.h"
#include "service/handlers/exchange.h"

namespace cutnode::service {

inline constexpr std::string_view kServiceName = "cutnode.v1.SearchService";

struct Method {
  // Its messages' types, and whether it streams.
  const google::protobuf::MethodDescriptor& descriptor() const;

  const char* name;
  // Called once the caller is known and the request has arrived. An error ends the call. After
  // OK it has been finished, or is in the hands of a CallTask, where anything slow belongs.
  absl::Status (*handle)(const std::shared_ptr<Exchange>& call);
};

std::span<const Method> Methods();
// The method at "/SERVICE/NAME", or null.
const Method* FindMethod(std::string_view path);

absl::Status HandleSearch(const std::shared_ptr<Exchange>& call);
absl::Status HandleWatchSearch(const std::shared_ptr<Exchange>& call);
absl::Status HandleSearchBatch(const std::shared_ptr<Exchange>& call);
absl::Status HandleProve(const std::shared_ptr<Exchange>& call);
absl::Status HandleReview(const std::shared_ptr<Exchange>& call);

}  // namespace cutnode::service
