#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "service/http/message.h"

namespace cutnode::service::http {

// The most that a request's line and headers take together. It also bounds the line before a
// chunk, and a body's trailers.
inline constexpr size_t kMostHeadBytes = size_t{32} << 10;

// Reads one HTTP/1.x request from bytes as they arrive.
//
// Each call removes from `input` what it has used, and tells whether its part is now whole. If not,
// fewer than kMostHeadBytes are left; call again when there are more. After an error the rest of
// the input has no meaning.
class RequestReader {
 public:
  RequestReader();
  ~RequestReader();

  // ResourceExhausted if the head is too large, and InvalidArgument for all else.
  absl::StatusOr<bool> ReadHead(std::string& input);
  absl::StatusOr<bool> ReadBody(std::string& input);

  const Request& request() const { return request_; }
  // As much as has been read.
  std::string& body() { return body_; }

 private:
  class Parser;

  absl::Status CompleteHead();

  Request request_;
  std::string body_;
  size_t head_bytes_ = 0;
  std::unique_ptr<Parser> parser_;
};

}  // namespace cutnode::service::http
