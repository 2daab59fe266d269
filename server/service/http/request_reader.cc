#include "service/http/request_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/beast/http/basic_parser.hpp>
#include <boost/beast/http/error.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/units.h"

namespace cutnode::service::http {
namespace {

absl::Status NotHttpError(const std::string& cause) {
  return absl::InvalidArgumentError("the request is not valid HTTP/1.1: " + cause);
}

}  // namespace

// Beast's parser, writing straight into the reader.
class RequestReader::Parser final : public boost::beast::http::basic_parser<true> {
 public:
  Parser(Request& request, std::string& body) : request_(request), body_(body) {
    header_limit(UINT32_MAX);  // Beast counts afresh for each piece of input, so the reader counts.
    body_limit(boost::none);
  }

  // Parses until the head, or with `body` the message, is whole. Gives the bytes that it used.
  absl::StatusOr<size_t> Feed(std::string_view input, bool body) {
    size_t used = 0;
    while (used < input.size() && !(body ? is_done() : is_header_done())) {
      Error error;
      used += put(boost::asio::const_buffer(input.data() + used, input.size() - used), error);
      if (error == boost::beast::http::error::need_more) break;
      if (error) return NotHttpError(error.message());
    }
    return used;
  }

 private:
  using Error = boost::beast::error_code;
  using Text = boost::beast::string_view;

  void on_request_impl(boost::beast::http::verb /*verb*/, Text method, Text target, int version,
                       Error& /*error*/) override {
    request_.method = method;
    request_.path = target.substr(0, target.find('?'));
    request_.http_1_0 = version == 10;
  }
  void on_field_impl(boost::beast::http::field /*field*/, Text name, Text value,
                     Error& /*error*/) override {
    if (is_header_done()) return;  // A trailer.
    const auto [header, is_new] =
        request_.headers.try_emplace(absl::AsciiStrToLower({name.data(), name.size()}));
    header->second.append(is_new ? "" : ", ").append(value.data(), value.size());
  }
  size_t on_body_impl(Text piece, Error& /*error*/) override {
    // Only a caller who has sent much is believed, and saves the copies of a growing string.
    constexpr size_t kEarnestBytes = size_t{1} << 20;
    if (body_.size() > kEarnestBytes) body_.reserve(request_.announced_bytes);
    body_.append(piece.data(), piece.size());
    return piece.size();
  }
  size_t on_chunk_body_impl(uint64_t /*left*/, Text piece, Error& /*error*/) override {
    body_.append(piece.data(), piece.size());
    return piece.size();
  }
  void on_response_impl(int /*status*/, Text /*reason*/, int /*version*/,
                        Error& /*error*/) override {}
  void on_header_impl(Error& /*error*/) override {}
  void on_body_init_impl(const boost::optional<uint64_t>& /*length*/, Error& /*error*/) override {}
  void on_chunk_header_impl(uint64_t /*size*/, Text /*extensions*/, Error& /*error*/) override {}
  void on_finish_impl(Error& /*error*/) override {}

  Request& request_;
  std::string& body_;
};

RequestReader::RequestReader() : parser_(std::make_unique<Parser>(request_, body_)) {}

RequestReader::~RequestReader() = default;

absl::StatusOr<bool> RequestReader::ReadHead(std::string& input) {
  if (!parser_->got_some()) {  // Old clients send an empty line after a body.
    input.erase(0, input.find_first_not_of("\r\n"));
  }
  const std::string_view allowed = std::string_view(input).substr(0, kMostHeadBytes - head_bytes_);
  const absl::StatusOr<size_t> used = parser_->Feed(allowed, /*body=*/false);
  if (!used.ok()) return used.status();
  input.erase(0, *used);
  head_bytes_ += *used;
  if (parser_->is_header_done()) {
    if (absl::Status status = CompleteHead(); !status.ok()) return status;
    return true;
  }
  if (head_bytes_ + input.size() < kMostHeadBytes) return false;
  return absl::ResourceExhaustedError(fmt::format(
      "a request's line and headers are limited to {} together", FormatBytes(kMostHeadBytes)));
}

absl::Status RequestReader::CompleteHead() {
  // Beast takes any other coding for no body, and a proxy in front might not.
  if (const auto coding = request_.Header("transfer-encoding")) {
    if (request_.http_1_0 || !absl::EqualsIgnoreCase(std::string(*coding), "chunked")) {
      return NotHttpError("the only Transfer-Encoding here is chunked");
    }
  }
  if (!request_.http_1_0 && !request_.Header("host")) return NotHttpError("it has no Host");
  // The target may be a whole URL, whose host then counts (RFC 9112, section 3.2.2).
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (!request_.path.starts_with(scheme)) continue;
    const size_t end = std::min(request_.path.find('/', scheme.size()), request_.path.size());
    request_.headers["host"] = request_.path.substr(scheme.size(), end - scheme.size());
    request_.path = end == request_.path.size() ? "/" : request_.path.substr(end);
  }
  request_.announced_bytes = parser_->content_length().value_or(0);
  request_.keep_alive = !request_.http_1_0 && parser_->keep_alive();
  return absl::OkStatus();
}

absl::StatusOr<bool> RequestReader::ReadBody(std::string& input) {
  const absl::StatusOr<size_t> used = parser_->Feed(input, /*body=*/true);
  if (!used.ok()) return used.status();
  input.erase(0, *used);
  if (parser_->is_done() || input.size() < kMostHeadBytes) return parser_->is_done();
  return NotHttpError("a chunk's line or the trailers are too long");
}

}  // namespace cutnode::service::http
