// The Connect protocol's headers, envelopes and errors: https://connectrpc.com/docs/protocol
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "service/http/message.h"

namespace cutnode::service {

// How a call's messages are written.
struct Encoding {
  // InvalidArgument, which says what to send, if the content type does not suit the method. None
  // that suits is one that a page can send to another origin without asking first.
  static absl::StatusOr<Encoding> Of(const http::Request& request, bool streams);

  std::string ContentType() const;

  bool json = false;
  bool streams = false;  // Then each message is in an envelope.
};

// Checks the protocol's other headers, and gives the time that the caller allows, if it says.
absl::StatusOr<std::optional<std::chrono::milliseconds>> ReadCallHeaders(
    const http::Request& request);

inline constexpr size_t kEnvelopeBytes = 5;

// Whether `body` is exactly one message in its envelope.
absl::Status CheckEnvelope(std::string_view body);
std::string InEnvelope(std::string_view message);
// The envelope that ends a stream.
std::string EndOfStream(const absl::Status& status);

// The answer to a unary call that failed.
http::Response ErrorResponse(const absl::Status& error);

}  // namespace cutnode::service
