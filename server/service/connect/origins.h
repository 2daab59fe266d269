// Which web pages may use the server. A browser sends any page's requests to any address, loopback
// included, but it says truly in `Origin` and `Host` whose they are.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "service/http/message.h"

namespace cutnode::service {

// The origins that a flag names, with commas or spaces between, as a browser writes them; or "*".
absl::StatusOr<std::vector<std::string>> ParseOrigins(const std::string& text);

struct OriginPolicy {
  // For a server on loopback. A hostile site can have its own name resolve to loopback, and is then
  // of the same origin (DNS rebinding), so only names that are known to be safe pass.
  absl::Status CheckHost(const http::Request& request) const;
  // PermissionDenied for a page of another origin, unless that is allowed. Gives the headers that
  // let it read the answer.
  absl::StatusOr<http::Headers> CheckOrigin(const http::Request& request) const;

  std::vector<std::string> allowed;
  std::string own_host;  // As the operator named it.
  bool tls = false;
};

// The answer to a browser that asks whether a page may send its request, once the checks are
// passed.
http::Response PreflightResponse(const http::Request& request);

}  // namespace cutnode::service
