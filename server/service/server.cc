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
                                                      const Capacity& capacity) {
  const absl::StatusOr<Sizing> sizing = Sizing::Fit(settings.sizes, capacity);
  if (!sizing.ok()) return sizing.status();
  StartLog(settings.log_level);
  HoldGrpcLog();
  const auto credentials = ReadCredentials(settings.tls);
  if (!credentials.ok()) return credentials.status();

  std::unique_ptr<Server> server(new Server(settings));
  absl::Status status = server->ReadTokens();
  if (status.ok()) status = server->StartEngine(*sizing);
  if (status.ok()) status = server->StartMetrics();
  if (!status.ok()) return status;

  auto endpoint = std::make_unique<Endpoint>(*server->backend_, server->tokens_, *sizing);
  status = endpoint->Listen(server->settings_.listen, *credentials);
  if (!status.ok()) return status;
  server->endpoint_ = std::move(endpoint);
  ReleaseGrpcLog();
  server->Announce(*sizing);
  return server;
}

Server::~Server() {
  if (!endpoint_) return;
  Log(LogLevel::kInfo, "draining");
  endpoint_->TurnAway();
  scheduler_->Drain();
  std::this_thread::sleep_for(settings_.drain_delay);
}

absl::Status Server::ReadTokens() {
  if (!settings_.token_file) return absl::OkStatus();
  const absl::StatusOr<std::string> file = ReadSmallFile(*settings_.token_file);
  absl::StatusOr<Tokens> tokens = file.ok() ? Tokens::Parse(*file) : file.status();
  if (!tokens.ok()) return Prefixed("--token-file", tokens.status());
  tokens_ = *std::move(tokens);
  return absl::OkStatus();
}

absl::Status Server::StartEngine(const Sizing& sizing) {
  // Algorithms that hold a tree get half of the quarter that the budget does not lease.
  absl::StatusOr<std::unique_ptr<Engine>> engine =
      Engine::Create(sizing.threads, sizing.table, sizing.request_memory / 8);
  if (!engine.ok()) return Prefixed("--table", engine.status());
  engine_ = *std::move(engine);
  memory_ = std::make_unique<MemoryBudget>(sizing.request_memory, ResidentBytes, kOwnBytes / 3);
  scheduler_ = std::make_unique<Scheduler>(Scheduler::Limits{
      .slots = sizing.max_searches, .queue = settings_.max_queue, .without_slot = sizing.threads});
  backend_ = std::make_unique<Backend>(Backend{*engine_, *scheduler_, *memory_});
  if (settings_.max_time.count() > 0) backend_->max_time = settings_.max_time;
  return absl::OkStatus();
}

absl::Status Server::StartMetrics() {
  if (!settings_.metrics_listen) return absl::OkStatus();
  auto metrics = Metrics::Serve(settings_.metrics_listen->ToString(), [this] {
    const Scheduler::Load load = scheduler_->load();
    return Readings{.running = load.running,
                    .queued = load.waiting,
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

void Server::Announce(const Sizing& sizing) const {
  const std::string where = address().ToString();
  Log(LogLevel::kInfo, "started",
      {{"address", where},
       {"threads", static_cast<uint64_t>(sizing.threads)},
       {"table_bytes", sizing.table},
       {"max_searches", static_cast<uint64_t>(sizing.max_searches)},
       {"max_queue", static_cast<uint64_t>(settings_.max_queue)},
       {"request_memory_bytes", sizing.request_memory}});
  if (address().local() || settings_.tls.client_ca || (tokens_ && settings_.tls.cert)) return;
  Log(LogLevel::kWarn, "exposed",
      {{"address", where},
       {"message", tokens_ ? "tokens cross the network in the clear; add --tls-cert and --tls-key"
                           : "there is no access control, so anyone who can reach this address can "
                             "use the server; add --token-file or --tls-client-ca"}});
}

}  // namespace cutnode::service
