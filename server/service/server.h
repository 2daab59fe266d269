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

struct Backend;
class Endpoint;
class MemoryBudget;
class Metrics;
class Scheduler;
class Timer;

// The whole service, from the table to the port. One in a process.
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
  const std::optional<Address>& metrics_address() const { return settings_.metrics_listen; }

 private:
  explicit Server(Settings settings);

  absl::Status ReadTokens();
  absl::Status StartEngine();
  absl::Status StartMetrics();
  absl::Status Listen();
  void Announce() const;

  Settings settings_;
  std::optional<Tokens> tokens_;
  std::shared_ptr<grpc::ServerCredentials> credentials_;
  Sizing sizing_;
  Health health_;
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<MemoryBudget> memory_;
  std::unique_ptr<Scheduler> scheduler_;
  std::unique_ptr<Metrics> metrics_;
  std::unique_ptr<Timer> timer_;
  std::unique_ptr<Backend> backend_;
  std::unique_ptr<Endpoint> endpoint_;
};

}  // namespace cutnode::service
