#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>

#include "absl/status/status.h"
#include "service/host/address.h"
#include "service/host/tls.h"
#include "service/http/handler.h"

namespace cutnode::service::http {

// An HTTP/1.1 server on one port. It knows nothing of searches, and shows nothing of Boost.
class Server {
 public:
  struct Options {
    std::optional<TlsKeys> tls;
    int most_threads = 1;  // More than the handlers that may take long at once.
    size_t most_connections = 64;
    // How long a connection may take to send a request's head, or to read an answer that came
    // from no handler. Handlers watch their own callers.
    std::chrono::nanoseconds patience = std::chrono::seconds(10);
    std::chrono::nanoseconds max_connection_age{0};  // 0 is no bound.
    bool finds_strangers = false;                    // Sets Peer::stranger.
  };

  Server(Options options, Router router);
  // Closes, and returns once every connection has ended and no handler is left.
  ~Server();

  // Writes the bound port to `address`.
  absl::Status Listen(Address& address);
  // Whether the address turned out to be on loopback. Known before any request arrives.
  bool on_loopback() const;
  // From now on each answer is the last of its connection.
  void EndKeepAlive();
  // Closes the port and the idle connections, and returns. The others get this long to finish.
  void Close(std::chrono::nanoseconds grace);

 private:
  class Listener;

  std::unique_ptr<Listener> listener_;
};

}  // namespace cutnode::service::http
