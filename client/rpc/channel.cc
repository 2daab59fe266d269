#include "client/rpc/channel.h"

#include <grpc/support/log.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <cstdlib>
#include <mutex>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "client/rpc/retry.h"

namespace cutnode::client {
namespace {

constexpr int kConnectTimeoutMs = 5000;
constexpr int kFirstReconnectMs = 100;
constexpr int kSlowestReconnectMs = 1000;
constexpr int kShortestDnsIntervalMs = 1000;
constexpr int kPingIntervalMs = 20'000;
constexpr int kPingTimeoutMs = 20'000;

// gRPC logs what a call's status says again, on every attempt.
void SilenceGrpcUnlessAsked() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing sets a variable.
  if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
}

// gRPC reads these variables too, but misses an entry with a space before it.
bool IsExemptFromProxy(const std::string& address) {
  const char* list = nullptr;
  for (const char* name : {"no_grpc_proxy", "no_proxy", "NO_PROXY"}) {
    if (list == nullptr) list = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): never set.
  }
  const std::string target = "." + address.substr(address.rfind('/') + 1);
  const std::string host = target.substr(0, target.rfind(':'));
  for (absl::string_view entry :
       absl::StrSplit(list == nullptr ? "" : list, absl::ByAnyChar(", \t"), absl::SkipEmpty())) {
    if (entry == "*") return true;
    absl::ConsumePrefix(&entry, "*");
    absl::ConsumePrefix(&entry, ".");
    const std::string suffix = "." + std::string(entry);
    if (absl::EndsWithIgnoreCase(host, suffix) || absl::EndsWithIgnoreCase(target, suffix))
      return true;
  }
  return false;
}

std::shared_ptr<grpc::ChannelCredentials> Credentials(const std::optional<Tls>& tls) {
  if (!tls) return grpc::InsecureChannelCredentials();
  return grpc::SslCredentials({.pem_root_certs = tls->authorities,
                               .pem_private_key = tls->key,
                               .pem_cert_chain = tls->certificate});
}

}  // namespace

std::shared_ptr<grpc::Channel> OpenChannel(const Endpoint& endpoint) {
  static std::once_flag silenced;
  std::call_once(silenced, SilenceGrpcUnlessAsked);

  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetUserAgentPrefix("cutnode");
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // Despite its name, this is the time that an attempt to connect is given.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, kConnectTimeoutMs);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, kFirstReconnectMs);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, kSlowestReconnectMs);
  // A search can be silent for hours, so only pings tell that its server's machine has gone.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kPingIntervalMs);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kPingTimeoutMs);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, endpoint.retries.by_grpc ? 1 : 0);
  if (endpoint.retries.by_grpc) arguments.SetServiceConfigJSON(kServiceConfig);
  // Calls go in turn to all the replicas that the name lists. It is looked up again whenever a
  // connection ends, which by default gRPC would put off for half a minute.
  if (!IsLocal(endpoint.address)) arguments.SetLoadBalancingPolicyName("round_robin");
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, kShortestDnsIntervalMs);
  if (IsLocal(endpoint.address) || IsExemptFromProxy(endpoint.address)) {
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  }
  if (endpoint.tls && !endpoint.tls->server_name.empty()) {
    arguments.SetSslTargetNameOverride(endpoint.tls->server_name);
  }
  return grpc::CreateCustomChannel(endpoint.address, Credentials(endpoint.tls), arguments);
}

bool IsLocal(std::string_view address) {
  const std::string_view host = address.substr(0, address.rfind(':'));
  const bool numeric = host.find_first_not_of("0123456789.") == std::string_view::npos;
  return address.starts_with("unix:") || address.starts_with("unix-abstract:") ||
         host == "localhost" || host == "[::1]" || (numeric && host.starts_with("127."));
}

}  // namespace cutnode::client
