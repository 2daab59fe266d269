#include "service/connect/protocol.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "games/quote.h"
#include "service/connect/json.h"
#include "service/core/overload.h"

namespace cutnode::service {
namespace {

constexpr char kCompressedFlag = 1;
constexpr char kEndOfStreamFlag = 2;

struct ErrorCodeName {
  const char* name;
  int http_status;
};

// By gRPC's numbers.
constexpr auto kErrorCodes = std::to_array<ErrorCodeName>({
    {"unknown", 500},  // OK is no error.
    {"canceled", 499},
    {"unknown", 500},
    {"invalid_argument", 400},
    {"deadline_exceeded", 504},
    {"not_found", 404},
    {"already_exists", 409},
    {"permission_denied", 403},
    {"resource_exhausted", 429},
    {"failed_precondition", 400},
    {"aborted", 409},
    {"out_of_range", 400},
    {"unimplemented", 501},
    {"internal", 500},
    {"unavailable", 503},
    {"data_loss", 500},
    {"unauthenticated", 401},
});

const ErrorCodeName& CodeOf(const absl::Status& error) {
  return kErrorCodes.at(static_cast<size_t>(error.code()));
}

std::string ErrorJson(const absl::Status& error) {
  return fmt::format(R"({{"code":"{}","message":{}}})", CodeOf(error).name,
                     JsonString(Printable(std::string(error.message()))));
}

std::string Enveloped(char flags, std::string_view message) {
  std::string envelope(1, flags);
  for (const int shift : {24, 16, 8, 0}) envelope += static_cast<char>(message.size() >> shift);
  return envelope.append(message);
}

absl::Status CompressedError() {
  return absl::UnimplementedError(
      "this server reads no compressed requests; the only encoding is identity");
}

}  // namespace

absl::StatusOr<Encoding> Encoding::Of(const http::Request& request, bool streams) {
  const std::optional<std::string_view> given = request.Header("content-type");
  std::vector<std::string> parts =
      absl::StrSplit(absl::AsciiStrToLower(std::string(given.value_or(""))), ';');
  for (std::string& part : parts) absl::StripAsciiWhitespace(&part);
  const bool in_utf8 = std::all_of(parts.begin() + 1, parts.end(), [](const std::string& part) {
    return part.empty() || part == "charset=utf-8" || part == "charset=utf8" ||
           part == "charset=\"utf-8\"";
  });
  const Encoding json{.json = true, .streams = streams};
  const Encoding binary{.json = false, .streams = streams};
  for (const Encoding& encoding : {json, binary}) {
    if (in_utf8 && parts.front() == encoding.ContentType()) return encoding;
  }
  return absl::InvalidArgumentError(fmt::format(
      "{}; send the header 'Content-Type: {}', or {}{}",
      given ? "this call does not take the content type " + Quote(*given)
            : "the request has no content type",
      json.ContentType(), binary.ContentType(),
      streams ? ". The call streams, so put a zero byte and the message's length in four bytes, "
                "big-endian, before the message"
              : ""));
}

std::string Encoding::ContentType() const {
  return fmt::format("application/{}{}", streams ? "connect+" : "", json ? "json" : "proto");
}

absl::StatusOr<std::optional<std::chrono::milliseconds>> ReadCallHeaders(
    const http::Request& request) {
  if (const auto version = request.Header("connect-protocol-version"); version && version != "1") {
    return absl::InvalidArgumentError(
        fmt::format("Connect-Protocol-Version: {} is not known here; use 1", Quote(*version)));
  }
  for (const char* name : {"content-encoding", "connect-content-encoding"}) {
    const std::string coding =
        absl::AsciiStrToLower(std::string(request.Header(name).value_or("")));
    if (!coding.empty() && coding != "identity") return CompressedError();
  }
  const std::optional<std::string_view> timeout = request.Header("connect-timeout-ms");
  if (!timeout) return std::nullopt;
  constexpr size_t kMostDigits = 10;
  if (timeout->empty() || timeout->size() > kMostDigits ||
      !std::ranges::all_of(*timeout, absl::ascii_isdigit)) {
    return absl::InvalidArgumentError(
        fmt::format("Connect-Timeout-Ms: {} is not a whole number of at most {} digits",
                    Quote(*timeout), kMostDigits));
  }
  const std::chrono::milliseconds allowed(std::stoll(std::string(*timeout)));
  if (allowed.count() > 0) return allowed;
  return absl::DeadlineExceededError("Connect-Timeout-Ms: 0 leaves no time; omit it for no limit");
}

absl::Status CheckEnvelope(std::string_view body) {
  if (body.starts_with(kCompressedFlag)) return CompressedError();
  if (body.size() < kEnvelopeBytes || body.front() != 0) {
    return absl::InvalidArgumentError(
        "the request has no envelope; put a zero byte and the message's length in four bytes, "
        "big-endian, before the message");
  }
  size_t length = 0;
  for (const uint8_t byte : body.substr(1, kEnvelopeBytes - 1)) length = length << 8 | byte;
  if (length == body.size() - kEnvelopeBytes) return absl::OkStatus();
  return absl::InvalidArgumentError(
      fmt::format("the envelope says {} bytes, but {} follow it; send exactly one message", length,
                  body.size() - kEnvelopeBytes));
}

std::string InEnvelope(std::string_view message) { return Enveloped(0, message); }

std::string EndOfStream(const absl::Status& status) {
  std::string fields;
  if (!status.ok()) fields = R"("error":)" + ErrorJson(status);
  if (const std::optional<std::string> pushback = RetryPushback(status)) {
    fields += fmt::format(R"(,"metadata":{{"grpc-retry-pushback-ms":["{}"]}})", *pushback);
  }
  return Enveloped(kEndOfStreamFlag, "{" + fields + "}");
}

http::Response ErrorResponse(const absl::Status& error) {
  http::Response response{
      CodeOf(error).http_status, {{"Content-Type", "application/json"}}, ErrorJson(error) + "\n"};
  if (absl::IsUnauthenticated(error)) response.headers.emplace_back("WWW-Authenticate", "Bearer");
  if (const std::optional<std::string> pushback = RetryPushback(error)) {
    response.headers.emplace_back("Trailer-Grpc-Retry-Pushback-Ms", *pushback);
    if (*pushback != "-1") response.headers.emplace_back("Retry-After", "1");
  }
  return response;
}

}  // namespace cutnode::service
