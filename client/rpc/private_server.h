#pragma once

#include <sys/types.h>

#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/mutex.h"

namespace cutnode::client {

// A cutnode-server for this process alone, on a Unix socket that only its user can reach.
//
// A killed process cannot clean up, so a third process, the keeper, starts the server and waits on
// a pipe whose other end only this process holds. When that closes, for whatever reason, the keeper
// ends the server and removes the socket. Both are in a session of their own, which Ctrl-C does
// not reach.
class PrivateServer {
 public:
  // Starts the cutnode-server that lies beside this program, and waits until it listens. A server
  // that fails says why on standard error; if it blames `flags`, the status is InvalidArgument.
  static absl::StatusOr<std::unique_ptr<PrivateServer>> Start(std::vector<std::string> flags,
                                                              const std::stop_token& stop);
  PrivateServer(const PrivateServer&) = delete;
  PrivateServer& operator=(const PrivateServer&) = delete;
  // Returns when the server and its files are gone.
  ~PrivateServer();

  const std::string& address() const { return address_; }
  // HOST:PORT, if the flags have --http-listen.
  const std::string& http_address() const { return http_address_; }
  // Waits until the server ends by itself or `stop` is requested. The error says which.
  absl::Status AwaitEnd(const std::stop_token& stop);
  // For after a call has broken: OK if the server still runs, or else an error that says what ended
  // it. Thread-safe.
  absl::Status HowItEnded();

 private:
  PrivateServer() = default;

  bool AwaitListening(bool for_http, const std::stop_token& stop);
  // The next line of its standard output. Nothing if that has ended, or `stop` is requested.
  std::optional<std::string> ReadLine(const std::stop_token& stop) const;
  // Returns the server's exit status.
  int Stop();
  std::string Explain(int status) const;

  std::string address_;
  std::string http_address_;
  std::string plugins_;  // Their paths, for messages.
  Mutex mutex_;
  absl::Status end_ ABSL_GUARDED_BY(mutex_);
  pid_t keeper_ = -1;
  int lifeline_ = -1;
  int output_ = -1;  // The server's standard output.
};

}  // namespace cutnode::client
