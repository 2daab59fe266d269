#include "service/connect/origins.h"

#include <fmt/core.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "games/quote.h"
#include "service/host/address.h"

namespace cutnode::service {
namespace {

constexpr std::string_view kAnyOrigin = "*";
constexpr std::string_view kAfterScheme = "://";

// "HOST" or "HOST:PORT". The port is 0 if there is none.
std::optional<Address> ParseAuthority(std::string_view text) {
  if (text.empty() || text.starts_with(':')) return std::nullopt;
  const bool has_port = text.find(':') != std::string_view::npos && !text.ends_with(']');
  const absl::StatusOr<Address> address =
      Address::Parse(std::string(text) + (has_port ? "" : ":0"));
  if (!address.ok() || !address->socket_path.empty()) return std::nullopt;
  return *address;
}

struct Origin {
  // A slash at the end, as in a browser's address bar, makes no difference.
  static std::optional<Origin> Parse(std::string_view text) {
    if (text.ends_with('/')) text.remove_suffix(1);
    const size_t end = text.find(kAfterScheme);
    if (end == 0 || end == std::string_view::npos) return std::nullopt;
    const std::string scheme = absl::AsciiStrToLower(std::string(text.substr(0, end)));
    const auto fits_scheme = [](char c) { return absl::ascii_isalnum(c) || c == '+' || c == '-'; };
    const std::optional<Address> address = ParseAuthority(text.substr(end + kAfterScheme.size()));
    if (!address || !std::ranges::all_of(scheme, fits_scheme)) return std::nullopt;
    return Origin{scheme, *address};
  }

  std::string ToString() const {
    const int usual = scheme == "http" ? 80 : scheme == "https" ? 443 : 0;
    const bool implied = address.port == 0 || address.port == usual;
    return fmt::format("{}://{}", scheme, implied ? address.host : address.ToString());
  }

  std::string scheme;
  Address address;
};

}  // namespace

absl::StatusOr<std::vector<std::string>> ParseOrigins(const std::string& text) {
  std::vector<std::string> origins =
      absl::StrSplit(text, absl::ByAnyChar(", \t\r\n"), absl::SkipEmpty());
  if (origins.empty()) return absl::InvalidArgumentError("it names no origin");
  for (std::string& given : origins) {
    if (given == kAnyOrigin) continue;
    const std::optional<Origin> origin = Origin::Parse(given);
    if (!origin) {
      return absl::InvalidArgumentError(fmt::format(
          "{} is not an origin; write SCHEME://HOST or SCHEME://HOST:PORT with no path, like "
          "http://localhost:5173, or * for every page",
          Quote(given)));
    }
    given = origin->ToString();
  }
  return origins;
}

absl::Status OriginPolicy::CheckHost(const http::Request& request) const {
  const std::optional<std::string_view> given = request.Header("host");
  if (!given) return absl::OkStatus();  // HTTP/1.0, and so no browser.
  if (const std::optional<Address> address = ParseAuthority(*given)) {
    const std::string& host = address->host;
    const auto names_host = [&](const std::string& text) {
      const std::optional<Origin> origin = Origin::Parse(text);
      return origin && origin->address.host == host;
    };
    if (address->local() || host.ends_with(".localhost") || host == own_host ||
        std::ranges::any_of(allowed, names_host)) {
      return absl::OkStatus();
    }
  }
  return absl::PermissionDeniedError(fmt::format(
      "this server is on loopback, and does not answer to the Host {}; call it as localhost, or "
      "start it with that site as a --cors-origin",
      Quote(*given)));
}

absl::StatusOr<http::Headers> OriginPolicy::CheckOrigin(const http::Request& request) const {
  const std::optional<std::string_view> origin = request.Header("origin");
  if (!origin) return http::Headers();
  const std::string host(request.Header("host").value_or(""));
  // A proxy in front may have taken TLS off.
  if (*origin == "https://" + host || (!tls && *origin == "http://" + host)) return http::Headers();
  const bool any = std::ranges::count(allowed, kAnyOrigin) > 0;
  if (any || std::ranges::count(allowed, *origin) > 0) {
    return http::Headers{{"Access-Control-Allow-Origin", std::string(any ? kAnyOrigin : *origin)},
                         {"Access-Control-Expose-Headers", "*"},
                         {"Vary", "Origin"}};
  }
  return absl::PermissionDeniedError(
      fmt::format("pages of the origin {} may not call this server; start it with --cors-origin",
                  Quote(*origin)));
}

http::Response PreflightResponse(const http::Request& request) {
  http::Response response{
      204, {{"Access-Control-Allow-Methods", "GET, POST"}, {"Access-Control-Max-Age", "7200"}}};
  if (const auto wanted = request.Header("access-control-request-headers")) {
    response.headers.emplace_back("Access-Control-Allow-Headers", Printable(*wanted));
  }
  if (request.Header("access-control-request-private-network")) {
    response.headers.emplace_back("Access-Control-Allow-Private-Network", "true");
  }
  return response;
}

}  // namespace cutnode::service
