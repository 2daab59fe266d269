#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "service/connect/origins.h"
#include "service/http/server.h"

namespace cutnode::service {

struct Backend;

// The HTTP front: the service's methods by the Connect protocol, the page, and /healthz.
class ConnectFront {
 public:
  struct Options {
    std::optional<TlsKeys> tls;
    std::vector<std::string> cors_origins;
    bool same_user = false;
    std::chrono::nanoseconds max_connection_age{0};  // 0 is no bound.
  };

  // `backend` must outlive this, whose destructor waits for the calls to end.
  ConnectFront(const Backend& backend, const Options& options);

  // Writes the bound port to `address`.
  absl::Status Listen(Address& address);
  // From now on each answer ends its connection, so that the caller may find another replica.
  void Drain() { server_.EndKeepAlive(); }
  // Closes the port and returns. Calls get a moment to deliver their answers.
  void Close();

 private:
  http::Route Route(const http::Request& request, const http::Peer& peer, http::Reply reply) const;
  absl::StatusOr<http::Headers> Admit(const http::Request& request, const http::Peer& peer) const;
  http::Response AnswerAtOnce(const http::Request& request) const;

  const Backend& backend_;
  OriginPolicy origins_;
  http::Server server_;  // Last, so that requests end first.
};

}  // namespace cutnode::service
