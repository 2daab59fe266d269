#include "service/host/address.h"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "games/quote.h"

namespace cutnode::service {
namespace {

constexpr size_t kMostSocketPathBytes = sizeof(sockaddr_un::sun_path) - 1;
constexpr int kHighestPort = 65535;

bool IsHost(const std::string& host) {
  if (host.starts_with('[') && host.ends_with(']')) {
    in6_addr parsed{};
    return inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &parsed) == 1;
  }
  return std::ranges::all_of(
      host, [](char c) { return absl::ascii_isalnum(c) || c == '.' || c == '-' || c == '_'; });
}

}  // namespace

absl::StatusOr<Address> Address::Parse(const std::string& text) {
  absl::string_view rest = absl::StripAsciiWhitespace(text);
  if (absl::ConsumePrefix(&rest, "unix://") || absl::ConsumePrefix(&rest, "unix:")) {
    if (!rest.empty() && rest.size() <= kMostSocketPathBytes) return Address{std::string(rest)};
    return absl::InvalidArgumentError(fmt::format("a socket's path takes 1 to {} bytes, not {}",
                                                  kMostSocketPathBytes, rest.size()));
  }
  const size_t colon = rest.rfind(':');
  Address address{.host = absl::AsciiStrToLower(rest.substr(0, colon))};
  if (colon == absl::string_view::npos || !IsHost(address.host) ||
      !absl::SimpleAtoi(rest.substr(colon + 1), &address.port) || address.port < 0 ||
      address.port > kHighestPort) {
    return absl::InvalidArgumentError(fmt::format(
        "{} is not an address; write HOST:PORT, like 127.0.0.1:50051 or [::1]:50051", Quote(text)));
  }
  if (address.host.empty()) address.host = "0.0.0.0";
  return address;
}

std::string Address::ToString() const {
  return socket_path.empty() ? fmt::format("{}:{}", host, port) : "unix:" + socket_path;
}

bool Address::local() const {
  in_addr parsed{};
  if (inet_pton(AF_INET, host.c_str(), &parsed) == 1) {
    return ntohl(parsed.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  return !socket_path.empty() || host == "localhost" || host == "[::1]";
}

bool Address::SocketIsTaken() const {
  if (socket_path.empty()) return false;
  sockaddr_un name{.sun_family = AF_UNIX};
  socket_path.copy(name.sun_path, kMostSocketPathBytes);
  const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  const bool taken = connect(probe, reinterpret_cast<const sockaddr*>(&name), sizeof name) == 0;
  close(probe);
  return taken;
}

}  // namespace cutnode::service
