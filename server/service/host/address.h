#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace cutnode::service {

// Where to listen.
struct Address {
  // "HOST:PORT", "[IPV6]:PORT", ":PORT" for every interface, or "unix:PATH".
  static absl::StatusOr<Address> Parse(const std::string& text);

  std::string ToString() const;
  // Whether only this machine can reach it. A name other than localhost is taken to be public.
  bool local() const;
  // Whether it is a Unix socket that a live process listens on. gRPC would replace the socket.
  bool SocketIsTaken() const;

  std::string socket_path;  // If not empty, there is no host or port.
  std::string host;
  int port = 0;
};

}  // namespace cutnode::service
