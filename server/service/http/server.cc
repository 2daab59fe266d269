#include "service/http/server.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/post.hpp>
#include <exception>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "common/mutex.h"
#include "service/http/connection.h"
#include "service/monitor/log.h"

namespace cutnode::service::http {
namespace {

using Connections = std::vector<std::shared_ptr<Connection>>;

// The rest of the process needs files too.
size_t HalfOfTheFiles() {
  rlimit files{};
  return getrlimit(RLIMIT_NOFILE, &files) == 0 ? files.rlim_cur / 2 : SIZE_MAX;
}

// The one to close when there are too many: of the host with the most, the one that has been idle
// longest. A newcomer is idle, so a host whose others are all at work loses that one.
Connection& LeastDeserving(const Connections& connections) {
  std::map<std::string_view, int> by_host;
  for (const auto& connection : connections) ++by_host[connection->host()];
  return **std::ranges::min_element(connections, {}, [&](const auto& connection) {
    return std::tuple(-by_host[connection->host()], connection->idle_since());
  });
}

}  // namespace

class Server::Listener {
 public:
  Listener(Options options, Router router) : site_{std::move(options), std::move(router)} {}
  ~Listener();

  absl::Status Listen(Address& address);
  bool on_loopback() const { return on_loopback_; }
  void EndKeepAlive() { site_.keeps_alive = false; }
  void Close(std::chrono::nanoseconds grace);

 private:
  void Poll();
  void Accept();
  void Admit(Socket socket);
  void MakeRoom();
  Connections Open();

  Site site_;
  Acceptor acceptor_{asio::make_strand(site_.io)};
  Ticker pause_{acceptor_.get_executor()};
  std::string socket_path_;
  bool on_loopback_ = false;
  Clock::time_point give_up_;
  uint64_t admitted_ = 0;           // On the acceptor's strand.
  Clock::time_point next_warning_;  // Likewise.

  Mutex mutex_;
  CondVar emptied_;
  // A connection stays here until nothing is left of it, so that the destructor can wait for that.
  std::map<uint64_t, std::weak_ptr<Connection>> connections_ ABSL_GUARDED_BY(mutex_);
};

Server::Listener::~Listener() {
  if (!site_.pollers) return;
  Close({});
  {
    const MutexLock lock(mutex_);
    while (!connections_.empty() && emptied_.WaitUntil(mutex_, give_up_)) continue;
  }
  for (const auto& connection : Open()) connection->Drop();
  {
    const MutexLock lock(mutex_);
    while (!connections_.empty()) emptied_.Wait(mutex_);
  }
  site_.io.stop();
  site_.pollers.reset();
}

absl::Status Server::Listener::Listen(Address& address) {
  if (site_.options.tls) {
    absl::StatusOr<asio::ssl::context> tls = TlsContext(*site_.options.tls);
    if (!tls.ok()) return tls.status();
    site_.tls = *std::move(tls);
  }
  if (const absl::Status status = Bind(acceptor_, address); !status.ok()) {
    return absl::UnavailableError(
        fmt::format("cannot listen on {}: {}", address.ToString(), std::string(status.message())));
  }
  socket_path_ = address.socket_path;
  on_loopback_ = IsLoopback(acceptor_.local_endpoint());
  site_.options.most_connections = std::min(site_.options.most_connections, HalfOfTheFiles());
  site_.pollers.emplace(site_.options.most_threads, [this](Pollers& /*pollers*/) { Poll(); });
  asio::post(acceptor_.get_executor(), [this] { Accept(); });
  return absl::OkStatus();
}

void Server::Listener::Close(std::chrono::nanoseconds grace) {
  if (const MutexLock lock(mutex_); site_.closing.exchange(true)) return;
  EndKeepAlive();
  give_up_ = Clock::now() + grace;
  if (!socket_path_.empty()) unlink(socket_path_.c_str());
  asio::post(acceptor_.get_executor(), [this] { acceptor_.close(); });
  for (const auto& connection : Open()) connection->DropIfIdle();
}

// An exception loses one event. Its connection ends when a time limit is met or the caller leaves.
void Server::Listener::Poll() {
  const auto work = asio::make_work_guard(site_.io);
  while (!site_.io.stopped()) {
    try {
      site_.io.run();
    } catch (const std::exception& error) {
      Log(LogLevel::kError, "http", {{"message", error.what()}});
    }
  }
}

void Server::Listener::Accept() {
  if (!acceptor_.is_open()) return;
  acceptor_.async_accept(
      asio::make_strand(site_.io), [this](const ErrorCode& error, Socket socket) {
        if (error) {  // Such as a lack of files, which would only recur at once.
          pause_.expires_after(std::chrono::milliseconds(50));
          return pause_.async_wait([this](const ErrorCode& /*error*/) { Accept(); });
        }
        Accept();
        Admit(std::move(socket));
      });
}

void Server::Listener::Admit(Socket socket) {
  absl::StatusOr<Peer> peer = Greet(socket);
  if (!peer.ok()) return;
  const auto end = [this, number = ++admitted_](Connection* ended) {
    delete ended;
    const MutexLock lock(mutex_);
    connections_.erase(number);
    if (connections_.empty()) emptied_.NotifyAll();
  };
  const std::shared_ptr<Connection> connection(
      new Connection(site_, std::move(socket), *std::move(peer)), end);
  bool crowded = false;
  {
    const MutexLock lock(mutex_);
    if (site_.closing) return;
    connections_.emplace(admitted_, connection);
    crowded = connections_.size() > site_.options.most_connections;
  }
  if (crowded) MakeRoom();
  connection->Start();
}

void Server::Listener::MakeRoom() {
  const Connections open = Open();
  if (open.size() <= site_.options.most_connections) return;
  Connection& victim = LeastDeserving(open);
  victim.Drop();
  if (Clock::now() < next_warning_) return;
  next_warning_ = Clock::now() + std::chrono::seconds(10);
  Log(LogLevel::kWarn, "http",
      {{"peer", victim.host()},
       {"message", fmt::format("there are more than {} connections, so some are being closed",
                               site_.options.most_connections)}});
}

Connections Server::Listener::Open() {
  Connections all;  // Outlives the lock, which the last holder of a connection takes.
  {
    const MutexLock lock(mutex_);
    all.reserve(connections_.size());
    for (const auto& [number, weak] : connections_) all.push_back(weak.lock());
  }
  std::erase_if(all, [](const auto& connection) { return !connection || !connection->open(); });
  return all;
}

Server::Server(Options options, Router router)
    : listener_(std::make_unique<Listener>(std::move(options), std::move(router))) {}

Server::~Server() = default;

absl::Status Server::Listen(Address& address) { return listener_->Listen(address); }

bool Server::on_loopback() const { return listener_->on_loopback(); }

void Server::EndKeepAlive() { listener_->EndKeepAlive(); }

void Server::Close(std::chrono::nanoseconds grace) { listener_->Close(grace); }

}  // namespace cutnode::service::http
