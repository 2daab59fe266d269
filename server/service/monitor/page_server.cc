#include "service/monitor/page_server.h"

#include <microhttpd.h>
#include <netdb.h>
#include <unistd.h>

#include <cerrno>
#include <exception>
#include <system_error>

namespace cutnode::service {
namespace {

constexpr unsigned kMostConnections = 64;
constexpr unsigned kIdleSeconds = 10;

MHD_Result Respond(void* context, MHD_Connection* connection, const char* path,
                   const char* /*method*/, const char* /*version*/, const char* /*body*/,
                   size_t* /*body_bytes*/, void** /*state*/) try {
  const auto& page = *static_cast<const PageServer::Page*>(context);
  const bool found = path == page.path;
  std::string text = found ? page.write() : "there is only " + page.path + "\n";
  MHD_Response* response =
      MHD_create_response_from_buffer(text.size(), text.data(), MHD_RESPMEM_MUST_COPY);
  if (response == nullptr) return MHD_NO;
  MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, page.content_type.c_str());
  const MHD_Result queued =
      MHD_queue_response(connection, found ? MHD_HTTP_OK : MHD_HTTP_NOT_FOUND, response);
  MHD_destroy_response(response);
  return queued;
} catch (const std::exception&) {  // It must not pass through C.
  return MHD_NO;
}

}  // namespace

PageServer::~PageServer() {
  if (daemon_ != nullptr) MHD_stop_daemon(daemon_);
}

absl::StatusOr<int> PageServer::Listen(const Address& address) {
  const auto failure = [&](const std::string& cause) {
    return absl::UnavailableError("cannot listen on " + address.ToString() + ": " + cause);
  };
  const bool ipv6 = address.host.starts_with('[');
  const std::string host = ipv6 ? address.host.substr(1, address.host.size() - 2) : address.host;
  const std::string port = std::to_string(address.port);
  addrinfo hints{.ai_family = ipv6 ? AF_INET6 : AF_INET, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  int error = getaddrinfo(host.c_str(), port.c_str(), &hints, &found);
  if (error != 0 && !ipv6) {  // A name may have only an IPv6 address.
    hints.ai_family = AF_UNSPEC;
    error = getaddrinfo(host.c_str(), port.c_str(), &hints, &found);
  }
  if (error != 0) return failure(gai_strerror(error));
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);

  const int listener = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const int on = 1;
  if (listener < 0 || setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
      bind(listener, found->ai_addr, found->ai_addrlen) != 0 || listen(listener, SOMAXCONN) != 0) {
    const std::string cause = std::generic_category().message(errno);
    close(listener);
    return failure(cause);
  }
  daemon_ = MHD_start_daemon(MHD_USE_AUTO_INTERNAL_THREAD | MHD_USE_ITC, 0, nullptr, nullptr,
                             Respond, &page_, MHD_OPTION_LISTEN_SOCKET, listener,
                             MHD_OPTION_CONNECTION_LIMIT, kMostConnections,
                             MHD_OPTION_CONNECTION_TIMEOUT, kIdleSeconds, MHD_OPTION_END);
  if (daemon_ == nullptr) return failure("the system refused a thread or memory");
  return MHD_get_daemon_info(daemon_, MHD_DAEMON_INFO_BIND_PORT)->port;
}

}  // namespace cutnode::service
