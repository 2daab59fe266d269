#include "service/server.h"

#include <thread>
#include <utility>

#include "games/quote.h"
#include "service/grpc/credentials.h"
#include "service/grpc/endpoint.h"
#include "service/grpc/log.h"
#include "service/handlers/exchange.h"
#include "service/host/files.h"

namespace cutnode::service {

Server::Server(Settings settings) : settings_(std::move(settings)) {}

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const Settings& settings,
                                                      const Capacity& capacity,
                                                      book::Library books) {
  const absl::StatusOr<Sizing> sizing = Sizing::Fit(settings.sizes, capacity);
  if (!sizing.ok()) return sizing.status();
  StartLog(settings.log_level);
  HoldGrpcLog();
  const auto credentials = ReadCredentials(settings.tls);
  if (!credentials.ok()) return credentials.status();

  std::unique_ptr<Server> server(new Server(settings));
  server->sizing_ = *sizing;
  server->credentials_ = *credentials;
  absl::Status status = server->ReadTokens();
  if (status.ok()) status = server->StartEngine();
  if (status.ok()) server->engine_->UseBooks(std::move(books));
  if (status.ok() && capacity.cpu_quota) server->engine_->SetCpuQuota(*capacity.cpu_quota);
  if (status.ok()) status = server->StartMetrics();
  if (status.ok()) status = server->Listen();
  if (!status.ok()) return status;
  ReleaseGrpcLog();
  server->Announce();
  return server;
}

Server::~Server() = default;

// During the delay the port is open, so that load balancers can ask for the server's health. But a
// channel leaves only when it is sent away and cannot reconnect, so when one keeps calling, the
// port is closed for a moment.
void Server::Drain(const std::stop_token& hurry) {
  constexpr std::chrono::seconds kClosedFor{1};
  constexpr std::chrono::milliseconds kPollInterval{5};
  Log(LogLevel::kInfo, "draining");
  health_.Drain();
  scheduler_->Drain();
  const Clock::time_point start = Clock::now();
  Clock::time_point reopen_at;
  while (Clock::now() - start < settings_.drain_delay && !hurry.stop_requested()) {
    if (endpoint_ && endpoint_->has_returning_caller()) {
      endpoint_.reset();
      reopen_at = Clock::now() + kClosedFor;
    }
    if (!endpoint_ && Clock::now() >= reopen_at && !Listen().ok()) return;  // A successor has it.
    std::this_thread::sleep_for(kPollInterval);
  }
  endpoint_.reset();
}

absl::Status Server::Listen() {
  const bool has_replicas = address().socket_path.empty();
  auto endpoint = std::make_unique<Endpoint>(
      *backend_,
      Endpoint::Options{.credentials = credentials_,
                        .client_certificates = settings_.tls.client_ca.has_value(),
                        .request_memory = sizing_.request_memory,
                        .max_connection_age = has_replicas ? settings_.max_connection_age
                                                           : std::chrono::nanoseconds(0)});
  absl::Status status = endpoint->Listen(settings_.listen);
  if (status.ok()) endpoint_ = std::move(endpoint);
  return status;
}

absl::Status Server::ReadTokens() {
  if (!settings_.token_file) return absl::OkStatus();
  const absl::StatusOr<std::string> file = ReadSmallFile(*settings_.token_file);
  absl::StatusOr<Tokens> tokens = file.ok() ? Tokens::Parse(*file) : file.status();
  if (!tokens.ok()) return Prefixed("--token-file", tokens.status());
  tokens_ = *std::move(tokens);
  return absl::OkStatus();
}

absl::Status Server::StartEngine() {
  // Algorithms that hold a tree get half of the quarter that the budget does not lease.
  absl::StatusOr<std::unique_ptr<Engine>> engine =
      Engine::Create(sizing_.threads, sizing_.table, sizing_.request_memory / 8);
  if (!engine.ok()) return Prefixed("--table", engine.status());
  engine_ = *std::move(engine);
  memory_ = std::make_unique<MemoryBudget>(sizing_.request_memory, ResidentBytes, kOwnBytes / 3);
  scheduler_ = std::make_unique<Scheduler>(Scheduler::Limits{.slots = sizing_.max_searches,
                                                             .queue = settings_.max_queue,
                                                             .without_slot = sizing_.threads});
  timer_ = std::make_unique<Timer>();
  backend_ = std::make_unique<Backend>(Backend{*engine_, *scheduler_, *memory_, health_, *timer_});
  if (tokens_) backend_->tokens = &*tokens_;
  if (settings_.stall_timeout.count() > 0) backend_->stall_timeout = settings_.stall_timeout;
  if (settings_.max_time.count() > 0) backend_->max_time = settings_.max_time;
  return absl::OkStatus();
}

absl::Status Server::StartMetrics() {
  if (!settings_.metrics_listen) return absl::OkStatus();
  auto metrics = Metrics::Serve(*settings_.metrics_listen, [this] {
    const Scheduler::Load load = scheduler_->load();
    return Readings{.running = load.running,
                    .queued = load.waiting,
                    .callers = load.callers,
                    .stuck = health_.stuck_calls(),
                    .threads = engine_->threads(),
                    .table_bytes = engine_->table_bytes(),
                    .table_fill = engine_->TableFill(),
                    .reserved_bytes = memory_->reserved(),
                    .resident_bytes = ResidentBytes()};
  });
  if (!metrics.ok()) return Prefixed("--metrics-listen", metrics.status());
  metrics_ = *std::move(metrics);
  backend_->metrics = metrics_.get();
  settings_.metrics_listen->port = metrics_->port();
  return absl::OkStatus();
}

void Server::Announce() const {
  const std::string where = address().ToString();
  Log(LogLevel::kInfo, "started",
      {{"address", where},
       {"threads", static_cast<uint64_t>(sizing_.threads)},
       {"table_bytes", sizing_.table},
       {"max_searches", static_cast<uint64_t>(sizing_.max_searches)},
       {"max_queue", static_cast<uint64_t>(settings_.max_queue)},
       {"request_memory_bytes", sizing_.request_memory}});
  if (address().local() || settings_.tls.client_ca || (tokens_ && settings_.tls.cert)) return;
  Log(LogLevel::kWarn, "exposed",
      {{"address", where},
       {"message", tokens_ ? "tokens cross the network in the clear; add --tls-cert and --tls-key"
                           : "there is no access control, so anyone who can reach this address can "
                             "use the server; add --token-file or --tls-client-ca"}});
}

}  // namespace cutnode::service
