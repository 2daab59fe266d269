#include "service/grpc/endpoint.h"

#include <fmt/core.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server_builder.h>

#include <utility>

#include "service/core/overload.h"
#include "service/grpc/call.h"
#include "service/grpc/log.h"
#include "service/handlers/methods.h"

namespace cutnode::service {
namespace {

constexpr const char* kServiceName = "cutnode.v1.SearchService";
constexpr int kMaxMessageBytes = 1 << 30;
constexpr int kMaxCallsPerConnection = 1024;
constexpr int kMaxReflectionThreads = 8;
constexpr std::chrono::seconds kTimeToDeliver{2};
constexpr std::chrono::milliseconds kTimeToHangUp{250};

void Configure(grpc::ServerBuilder& builder, const Sizing& sizing) {
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, kMaxCallsPerConnection);
  builder.SetMaxReceiveMessageSize(kMaxMessageBytes);
  // gRPC inflates a message before it looks at its size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  // Pings find a caller whose machine has gone, and callers may ping too.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  // The last resort, for what is sent to health and reflection, which the budget does not see.
  builder.SetResourceQuota(grpc::ResourceQuota()
                               .Resize(sizing.request_memory + kOwnBytes / 3)
                               .SetMaxThreads(kMaxReflectionThreads));
}

}  // namespace

Endpoint::Endpoint(const Backend& backend, const std::optional<Tokens>& tokens,
                   const Sizing& sizing)
    : backend_(backend), tokens_(tokens), sizing_(sizing) {
  for (const Method& method : Methods()) {
    service_.Add(fmt::format("/{}/{}", kServiceName, method.name));
  }
}

Endpoint::~Endpoint() {
  if (!pollers_) return;
  {
    const Clock::time_point give_up = Clock::now() + kTimeToDeliver;
    const MutexLock lock(mutex_);
    while (begun_calls_ > 0 && calls_ended_.WaitUntil(mutex_, give_up)) continue;
  }
  server_->Shutdown(std::chrono::system_clock::now() + kTimeToHangUp);
  const MutexLock lock(mutex_);
  while (awaited_calls_ + begun_calls_ > 0) calls_ended_.Wait(mutex_);
}

absl::Status Endpoint::Listen(Address& address,
                              std::shared_ptr<grpc::ServerCredentials> credentials) {
  const auto failure = [&](const std::string& cause) {
    return absl::UnavailableError(
        fmt::format("cannot listen on {}: {}", address.ToString(), cause));
  };
  if (address.SocketIsTaken()) return failure("Address already in use");
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  Configure(builder, sizing_);
  int port = 0;
  builder.AddListeningPort(address.ToString(), std::move(credentials), &port);
  builder.RegisterService(&service_);
  queue_ = builder.AddCompletionQueue();
  server_ = builder.BuildAndStart();
  if (!server_) return failure(HeldGrpcError());
  address.port = port;

  server_->GetHealthCheckService()->SetServingStatus(kServiceName, true);
  // Even with every search that may run, some are left to poll.
  pollers_.emplace(*queue_, sizing_.max_searches + 2 * sizing_.threads + 1);
  for (int method = 0; method < std::ssize(Methods()); ++method) Call::Await(*this, method);
  return absl::OkStatus();
}

void Endpoint::TurnAway() {
  turning_away_ = true;
  server_->GetHealthCheckService()->Shutdown();
}

void Endpoint::Await(int method, grpc::ServerContext& context, ByteStream& stream, Event* arrived) {
  service_.RequestAsyncBidiStreaming(method, &context, &stream, queue_.get(), queue_.get(),
                                     arrived);
}

absl::Status Endpoint::Admit(const grpc::ServerContext& context) const {
  if (turning_away_) return DrainingError();
  if (!tokens_) return absl::OkStatus();
  const auto header = context.client_metadata().find("authorization");
  if (header == context.client_metadata().end()) return tokens_->Check(std::nullopt);
  return tokens_->Check(std::string_view(header->second.data(), header->second.size()));
}

void Endpoint::CountCalls(int awaited, int begun) {
  const MutexLock lock(mutex_);
  awaited_calls_ += awaited;
  begun_calls_ += begun;
  if (begun_calls_ == 0) calls_ended_.NotifyAll();
}

}  // namespace cutnode::service
