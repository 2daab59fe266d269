#include "service/endpoint.h"

#include <fmt/core.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server_builder.h>

#include <utility>

#include "service/call.h"
#include "service/core/overload.h"
#include "service/grpc_log.h"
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
  paths_.reserve(Methods().size());
  for (const Method& method : Methods()) {
    paths_.push_back(fmt::format("/{}/{}", kServiceName, method.name));
    AddMethod(new grpc::internal::RpcServiceMethod(
        paths_.back().c_str(), grpc::internal::RpcMethod::BIDI_STREAMING, nullptr));
    MarkMethodAsync(static_cast<int>(paths_.size()) - 1);
  }
}

Endpoint::~Endpoint() {
  if (!pollers_) return;
  std::unique_lock lock(mutex_);
  calls_ended_.wait_for(lock, kTimeToDeliver, [&] { return begun_calls_ == 0; });
  lock.unlock();
  server_->Shutdown(std::chrono::system_clock::now() + kTimeToHangUp);
  lock.lock();
  calls_ended_.wait(lock, [&] { return awaited_calls_ + begun_calls_ == 0; });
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
  builder.RegisterService(this);
  queue_ = builder.AddCompletionQueue();
  server_ = builder.BuildAndStart();
  if (!server_) return failure(HeldGrpcError());
  address.port = port;

  server_->GetHealthCheckService()->SetServingStatus(kServiceName, true);
  // Even with a search on each slot and lane, some are left to poll.
  pollers_.emplace(*queue_, sizing_.max_searches + 2 * sizing_.threads + 1);
  for (int method = 0; method < std::ssize(Methods()); ++method) Call::Await(*this, method);
  return absl::OkStatus();
}

void Endpoint::TurnAway() {
  turning_away_ = true;
  server_->GetHealthCheckService()->Shutdown();
}

void Endpoint::Await(int method, grpc::ServerContext& context, ByteStream& stream, Event* arrived) {
  RequestAsyncBidiStreaming(method, &context, &stream, queue_.get(), queue_.get(), arrived);
}

absl::Status Endpoint::Admit(const grpc::ServerContext& context) const {
  if (turning_away_) return DrainingError();
  if (!tokens_) return absl::OkStatus();
  const auto header = context.client_metadata().find("authorization");
  if (header == context.client_metadata().end()) return tokens_->Check(std::nullopt);
  return tokens_->Check(std::string_view(header->second.data(), header->second.size()));
}

void Endpoint::CountCalls(int awaited, int begun) {
  const std::lock_guard lock(mutex_);
  awaited_calls_ += awaited;
  begun_calls_ += begun;
  if (begun_calls_ == 0) calls_ended_.notify_all();
}

}  // namespace cutnode::service
