#pragma once

#include <memory>
#include <optional>
#include <stop_token>

#include "absl/status/statusor.h"
#include "service/core/health.h"
#include "service/host/capacity.h"
#include "service/host/tokens.h"
#include "service/settings.h"

namespace cutnode {
class Engine;
}

namespace cutnode::service {

namespace http {
class Server;
}

struct Backend;
class ConnectFront;
class Endpoint;
class MemoryBudget;
class Metrics;
class Scheduler;
class TableLink;
class Timer;

// The whole service, from the table to the ports. One in a process.
class Server {
 public:
  // An error is one line for the operator, and nothing has been logged before it.
  static absl::StatusOr<std::unique_ptr<Server>> Start(const Settings& settings,
                                                       const Capacity& capacity,
                                                       book::Library books);
  ~Server();

  // Running searches answer with their best so far, and all other calls are turned away. Returns
  // once the drain delay is over, or `hurry` is set, and every call has ended.
  void Drain(const std::stop_token& hurry);

  // With the ports that were bound.
  const Address& address() const { return settings_.listen; }
  const std::optional<Address>& http_address() const { return settings_.http_listen; }
  const std::optional<Address>& metrics_address() const { return settings_.metrics_listen; }

 private:
  explicit Server(Settings settings);

  absl::Status ReadTokens();
  absl::Status StartEngine();
  absl::Status StartMetrics();
  absl::Status ListenForGrpc();
  absl::Status ListenForHttp();
  std::chrono::nanoseconds MaxConnectionAge(const Address& address) const;
  void Announce() const;
  void WarnIfExposed(const Address& address) const;

  Settings settings_;
  std::optional<Tokens> tokens_;
  std::optional<TlsKeys> tls_;
  Sizing sizing_;
  Health health_;
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<TableLink> table_link_;
  std::unique_ptr<MemoryBudget> memory_;
  std::unique_ptr<Scheduler> scheduler_;
  std::unique_ptr<Metrics> metrics_;
  std::unique_ptr<http::Server> metrics_server_;
  std::unique_ptr<Timer> timer_;
  std::unique_ptr<Backend> backend_;
  std::unique_ptr<Endpoint> endpoint_;
  std::unique_ptr<ConnectFront> connect_;
};

}  // namespace cutnode::service
