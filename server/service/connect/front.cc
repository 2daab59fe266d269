#include "service/connect/front.h"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "games/quote.h"
#include "service/connect/call.h"
#include "service/connect/page.h"
#include "service/monitor/log.h"

namespace cutnode::service {
namespace {

// Several times the calls that the default slots and queue can hold.
constexpr size_t kMostHttpConnections = 512;
constexpr std::chrono::seconds kUsualPatience{30};

// For what the Connect protocol leaves to HTTP's own statuses.
http::Response Refusal(int http_status, const absl::Status& why) {
  http::Response response = ErrorResponse(why);
  response.status = http_status;
  return response;
}

http::Response WrongMethod(const char* allowed, const char* advice) {
  http::Response response = Refusal(405, absl::UnimplementedError(advice));
  response.headers.emplace_back("Allow", allowed);
  return response;
}

http::Response NotFound(std::string_view path) {
  std::vector<std::string_view> names;
  for (const Method& method : Methods()) names.emplace_back(method.name);
  return Refusal(404, absl::UnimplementedError(fmt::format(
                          "there is nothing at {}; POST to /{}/METHOD, which is one of {}",
                          Quote(path), kServiceName, fmt::join(names, ", "))));
}

void LogRefusal(LogLevel level, const http::Peer& peer, const absl::Status& why) {
  Log(level, "http", {{"peer", peer.name}, {"message", std::string(why.message())}});
}

}  // namespace

ConnectFront::ConnectFront(const Backend& backend, const Options& options)
    : backend_(backend),
      origins_{.allowed = options.cors_origins, .tls = options.tls.has_value()},
      server_({.tls = options.tls,
               .most_threads = backend.MostPollers(),
               .most_connections = kMostHttpConnections,
               .patience = backend.stall_timeout.value_or(kUsualPatience),
               .max_connection_age = options.max_connection_age,
               .finds_strangers = options.same_user},
              [this](const http::Request& request, const http::Peer& peer, http::Reply reply) {
                return Route(request, peer, std::move(reply));
              }) {}

absl::Status ConnectFront::Listen(Address& address) {
  origins_.own_host = address.host;
  return server_.Listen(address);
}

void ConnectFront::Close() { server_.Close(kTimeToDeliver); }

http::Route ConnectFront::Route(const http::Request& request, const http::Peer& peer,
                                http::Reply reply) const {
  absl::StatusOr<http::Headers> cors = Admit(request, peer);
  if (!cors.ok()) {
    LogRefusal(LogLevel::kWarn, peer, cors.status());
    return ErrorResponse(cors.status());
  }
  http::Response response;
  if (const Method* method = FindMethod(request.path); method && request.method == "POST") {
    const auto encoding = Encoding::Of(request, method->descriptor().server_streaming());
    if (encoding.ok()) {
      auto call = std::make_shared<ConnectCall>(backend_, *method, *encoding, std::move(reply),
                                                *std::move(cors));
      call->Open(request, peer);
      return call;
    }
    LogRefusal(LogLevel::kInfo, peer, encoding.status());
    response = Refusal(415, encoding.status());
  } else {
    response = AnswerAtOnce(request);
  }
  response.headers.insert(response.headers.end(), cors->begin(), cors->end());
  return response;
}

absl::StatusOr<http::Headers> ConnectFront::Admit(const http::Request& request,
                                                  const http::Peer& peer) const {
  if (peer.stranger) {
    return absl::PermissionDeniedError(
        "this server answers only the user who started it; to share one, run cutnode-server "
        "--http-listen without --http-same-user");
  }
  if (server_.on_loopback()) {
    if (absl::Status status = origins_.CheckHost(request); !status.ok()) return status;
  }
  return origins_.CheckOrigin(request);
}

http::Response ConnectFront::AnswerAtOnce(const http::Request& request) const {
  if (request.method == "OPTIONS" && request.Header("access-control-request-method")) {
    return PreflightResponse(request);
  }
  if (FindMethod(request.path) != nullptr) return WrongMethod("POST", "a call must be a POST");
  std::optional<http::Response> response = PageFile(request.path);
  if (request.path == "/healthz") {
    response = backend_.health.serving() ? http::Response::Text(200, "serving")
                                         : http::Response::Text(503, "not serving");
  }
  if (!response) return NotFound(request.path);
  return request.reads() ? *std::move(response)
                         : WrongMethod("GET, HEAD", "this is no call; GET it");
}

}  // namespace cutnode::service
