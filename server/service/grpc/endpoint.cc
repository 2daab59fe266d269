#include "service/grpc/endpoint.h"

#include <fmt/core.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <future>
#include <limits>

#include "service/grpc/call.h"
#include "service/grpc/log.h"
#include "service/host/sizing.h"

namespace cutnode::service {
namespace {

constexpr int kMaxCallsPerConnection = 1024;
constexpr int kCallsAwaited = 4;  // More that arrive at once wait inside gRPC.
constexpr std::chrono::milliseconds kTimeToHangUp{250};

std::shared_ptr<grpc::ServerCredentials> CredentialsOf(const std::optional<TlsKeys>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({tls->key, tls->chain});
  if (tls->client_ca) {
    options.pem_root_certs = *tls->client_ca;
    options.client_certificate_request = GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  }
  return grpc::SslServerCredentials(options);
}

void Configure(grpc::ServerBuilder& builder, const Endpoint::Options& options) {
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, kMaxCallsPerConnection);
  builder.SetMaxReceiveMessageSize(kMostRequestBytes);
  // gRPC inflates a message before it looks at its size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  // Pings find a caller whose machine has gone, and callers may ping too.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  // A channel looks for new replicas only when a connection ends. Calls on the old one go on.
  if (const auto age =
          std::chrono::ceil<std::chrono::milliseconds>(options.max_connection_age).count();
      age > 0 && age < std::numeric_limits<int>::max()) {
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_MS, static_cast<int>(age));
  }
  // The last resort, for what gRPC buffers before the budget sees it.
  builder.SetResourceQuota(grpc::ResourceQuota().Resize(options.request_memory + kOwnBytes / 3));
}

}  // namespace

Endpoint::~Endpoint() {
  if (!pollers_) return;
  // Shutdown sends GOAWAY at once, but then waits for idle clients, who may not notice for long.
  const std::future<void> closed = std::async(std::launch::async | std::launch::deferred, [this] {
    server_->Shutdown(std::chrono::system_clock::now() + kTimeToDeliver + kTimeToHangUp);
  });
  {
    const Clock::time_point give_up = Clock::now() + kTimeToDeliver;
    const MutexLock lock(mutex_);
    while (answering_calls_ > 0 && calls_ended_.WaitUntil(mutex_, give_up)) continue;
  }
  if (closed.wait_for(kTimeToHangUp) == std::future_status::timeout) {
    grpc_server_cancel_all_calls(server_->c_server());
  }
  closed.wait();
  const MutexLock lock(mutex_);
  while (alive_calls_ > 0) calls_ended_.Wait(mutex_);
  queue_->Shutdown();  // Which ends the pollers.
}

absl::Status Endpoint::Listen(Address& address) {
  const auto failure = [&](const std::string& cause) {
    return absl::UnavailableError(
        fmt::format("cannot listen on {}: {}", address.ToString(), cause));
  };
  if (address.SocketIsTaken()) return failure("Address already in use");
  grpc::ServerBuilder builder;
  Configure(builder, options_);
  int port = 0;
  builder.AddListeningPort(address.ToString(), CredentialsOf(options_.tls), &port);
  builder.RegisterAsyncGenericService(&service_);
  queue_ = builder.AddCompletionQueue();
  server_ = builder.BuildAndStart();
  if (!server_) return failure(HeldGrpcError());
  address.port = port;

  pollers_.emplace(backend_.MostPollers(), [this](Pollers& pollers) {
    void* tag = nullptr;
    for (bool ok = false; queue_->Next(&tag, &ok);) {
      const Pollers::Busy busy(pollers);
      static_cast<Event*>(tag)->Happen(ok);
    }
  });
  for (int call = 0; call < kCallsAwaited; ++call) Call::Await(*this);
  return absl::OkStatus();
}

void Endpoint::Await(grpc::GenericServerContext& context,
                     grpc::GenericServerAsyncReaderWriter& stream, Event* arrived) {
  service_.RequestCall(&context, &stream, queue_.get(), queue_.get(), arrived);
}

void Endpoint::NoteTurnedAway(const std::string& connection) {
  const MutexLock lock(mutex_);
  if (!turned_away_.insert(connection).second) has_returning_caller_ = true;
}

void Endpoint::CountCalls(int alive, int answering) {
  const MutexLock lock(mutex_);
  alive_calls_ += alive;
  answering_calls_ += answering;
  if (answering_calls_ == 0) calls_ended_.NotifyAll();
}

}  // namespace cutnode::service
