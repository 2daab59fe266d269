#include "service/server.h"

#include <unistd.h>

#include <thread>
#include <utility>

#include "games/quote.h"
#include "service/connect/front.h"
#include "service/grpc/endpoint.h"
#include "service/grpc/log.h"
#include "service/handlers/exchange.h"
#include "service/host/files.h"
#include "service/table_link.h"

namespace cutnode::service {

Server::Server(Settings settings) : settings_(std::move(settings)) {}

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const Settings& settings,
                                                      const Capacity& capacity,
                                                      book::Library books) {
  const absl::StatusOr<Sizing> sizing = Sizing::Fit(settings.sizes, capacity);
  if (!sizing.ok()) return sizing.status();
  StartLog(settings.log_level);
  HoldGrpcLog();
  const auto tls = TlsKeys::Read(settings.tls);
  if (!tls.ok()) return tls.status();

  std::unique_ptr<Server> server(new Server(settings));
  server->sizing_ = *sizing;
  server->tls_ = *tls;
  absl::Status status = server->ReadTokens();
  if (status.ok()) status = server->StartEngine();
  if (status.ok()) server->engine_->UseBooks(std::move(books));
  if (status.ok() && capacity.cpu_quota) server->engine_->SetCpuQuota(*capacity.cpu_quota);
  if (status.ok()) status = server->StartMetrics();
  if (status.ok()) status = server->ListenForGrpc();
  if (status.ok()) status = server->ListenForHttp();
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
  if (connect_) connect_->Drain();
  health_.Drain();
  scheduler_->Drain();
  const Clock::time_point start = Clock::now();
  Clock::time_point reopen_at;
  while (Clock::now() - start < settings_.drain_delay && !hurry.stop_requested()) {
    if (endpoint_ && endpoint_->has_returning_caller()) {
      endpoint_.reset();
      reopen_at = Clock::now() + kClosedFor;
    }
    // If that fails, a successor has the port.
    if (!endpoint_ && Clock::now() >= reopen_at && !ListenForGrpc().ok()) break;
    std::this_thread::sleep_for(kPollInterval);
  }
  if (connect_) connect_->Close();  // So that both fronts' callers read their answers at once.
  endpoint_.reset();
  connect_.reset();
}

// A Unix socket has no replicas to find.
std::chrono::nanoseconds Server::MaxConnectionAge(const Address& address) const {
  return address.socket_path.empty() ? settings_.max_connection_age : std::chrono::nanoseconds(0);
}

absl::Status Server::ListenForGrpc() {
  auto endpoint = std::make_unique<Endpoint>(
      *backend_, Endpoint::Options{.tls = tls_,
                                   .request_memory = sizing_.request_memory,
                                   .max_connection_age = MaxConnectionAge(address())});
  absl::Status status = endpoint->Listen(settings_.listen);
  if (status.ok()) endpoint_ = std::move(endpoint);
  return status;
}

absl::Status Server::ListenForHttp() {
  if (!settings_.http_listen) return absl::OkStatus();
  connect_ = std::make_unique<ConnectFront>(
      *backend_,
      ConnectFront::Options{.tls = tls_,
                            .cors_origins = settings_.cors_origins,
                            .same_user = settings_.http_same_user,
                            .max_connection_age = MaxConnectionAge(*settings_.http_listen)});
  return Prefixed("--http-listen", connect_->Listen(*settings_.http_listen));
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
  if (settings_.share_table)
    table_link_ = std::make_unique<TableLink>(STDIN_FILENO, engine_->table());
  memory_ = std::make_unique<MemoryBudget>(sizing_.request_memory, AllocatedBytes, kOwnBytes / 3);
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
  metrics_ = Metrics::Create([this] {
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
  backend_->metrics = metrics_.get();
  metrics_server_ = std::make_unique<http::Server>(
      http::Server::Options(),
      [this](const http::Request& request, const http::Peer& /*peer*/, http::Reply /*reply*/) {
        if (request.path != "/metrics") return http::Response::Text(404, "there is only /metrics");
        return http::Response{
            200, {{"Content-Type", "text/plain; version=0.0.4; charset=utf-8"}}, metrics_->Text()};
      });
  return Prefixed("--metrics-listen", metrics_server_->Listen(*settings_.metrics_listen));
}

void Server::Announce() const {
  Log(LogLevel::kInfo, "started",
      {{"address", address().ToString()},
       {"threads", static_cast<uint64_t>(sizing_.threads)},
       {"table_bytes", sizing_.table},
       {"max_searches", static_cast<uint64_t>(sizing_.max_searches)},
       {"max_queue", static_cast<uint64_t>(settings_.max_queue)},
       {"request_memory_bytes", sizing_.request_memory}});
  WarnIfExposed(address());
  if (settings_.http_listen && !settings_.http_same_user) WarnIfExposed(*settings_.http_listen);
}

void Server::WarnIfExposed(const Address& address) const {
  if (address.local() || settings_.tls.client_ca || (tokens_ && settings_.tls.cert)) return;
  Log(LogLevel::kWarn, "exposed",
      {{"address", address.ToString()},
       {"message", tokens_ ? "tokens cross the network in the clear; add --tls-cert and --tls-key"
                           : "there is no access control, so anyone who can reach this address can "
                             "use the server; add --token-file or --tls-client-ca"}});
}

}  // namespace cutnode::service
