#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/parser/parser.h"
#include "client/rpc/client.h"
#include "client/rpc/private_server.h"

namespace cutnode::client {

// Which server to call, and how to be let in.
struct ServerFlags {
  std::string address;  // Empty for a private server.
  std::optional<uint64_t> table_bytes;
  std::vector<std::string> plugins;  // For a private server.
  std::vector<std::string> books;    // Likewise.
  std::string syzygy;                // Likewise.
  bool tls = false;
  std::string tls_ca;
  std::string tls_cert;
  std::string tls_key;
  std::string tls_server_name;
  std::string token_file;

  // Without `searches`, there is no --table, and a private server gets the least.
  FlagGroup Declare(bool searches);
  // The flags of a private server. 0 `threads` leaves the choice to it.
  std::vector<std::string> ForPrivateServer(uint32_t threads) const;
};

// A client of the server that the flags name, or else of a private one that lives as long.
class Session {
 public:
  // `threads` sizes a private server; 0 leaves the choice to it.
  static absl::StatusOr<Session> Open(const ServerFlags& flags, uint32_t threads,
                                      const std::stop_token& interrupt);

  Client& client() { return *client_; }
  const Endpoint& endpoint() const { return endpoint_; }
  // Ends on Ctrl-C.
  const Call& call() const { return call_; }

  // A call's error, with the server's address and a mend where those help.
  absl::Status Explain(const absl::Status& error) const;

 private:
  std::unique_ptr<PrivateServer> private_server_;
  Endpoint endpoint_;
  Call call_;
  std::unique_ptr<Client> client_;
};

}  // namespace cutnode::client
