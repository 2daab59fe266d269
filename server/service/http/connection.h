#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "search/options.h"
#include "service/core/pollers.h"
#include "service/http/request_reader.h"
#include "service/http/server.h"
#include "service/http/socket.h"

namespace cutnode::service::http {

// What a server's connections share. It outlives them.
struct Site {
  Server::Options options;
  Router router;
  asio::io_context io;
  std::optional<asio::ssl::context> tls;
  std::atomic<bool> keeps_alive = true;
  std::atomic<bool> closing = false;
  std::optional<Pollers> pollers;
};

// One connection: reads a request, has it answered, and goes on to the next.
//
// It reads all the while, even with nothing to wait for, since that is how it sees a caller leave.
// All that is private runs on its strand. It lives while it is open, or a reply holds it.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(Site& site, Socket socket, Peer peer);

  // These are thread-safe.
  void Start();
  void Drop();
  void DropIfIdle();
  const std::string& host() const { return peer_.host; }
  bool open() const { return open_; }
  // Since when it has waited for its caller, or the end of time while a handler is at work.
  Clock::time_point idle_since() const { return idle_since_; }

 private:
  friend class Reply;

  enum class Phase : uint8_t {
    kHandshake,
    kHead,
    kBody,
    kAnswer,
    // The last answer is sent. Closing on unread input would reset the connection, and the caller
    // could lose that answer, so this waits for the caller to close first.
    kLinger,
    kClosed,
  };

  // Runs `action` on the strand, if that request is still being answered.
  template <class Action>
  void During(uint64_t request, Action action);

  // Runs `work` off the strand, which must go on writing, and watching for the caller to leave.
  void Defer(std::function<void()> work);

  void OnHandshake(const ErrorCode& error);
  void Tick();
  void AwaitRequest();

  void Read();
  void OnRead(const ErrorCode& error, size_t bytes, bool decrypted);
  void Advance();
  void TakeHead();
  void TakeBody();
  void DiscardInput();

  void Send(const Response& response);
  void SendPart(const std::string& part, bool last);
  void BeginAnswer(const Response& head, bool streams);
  void Flush();
  void OnWritten(const ErrorCode& error);

  void Linger();
  void Close();

  Site& site_;
  Socket socket_;
  std::optional<asio::ssl::stream<Socket&>> tls_;
  Ticker ticker_;
  Peer peer_;
  const Clock::time_point opened_ = Clock::now();
  std::atomic<bool> open_ = true;
  std::atomic<Clock::time_point> idle_since_{opened_};
  Phase phase_ = Phase::kHandshake;
  Clock::time_point close_at_;

  // The request in hand.
  uint64_t request_ = 0;
  std::optional<RequestReader> reader_;
  std::shared_ptr<Handler> handler_;
  std::optional<Response> stream_head_;  // Until it is sent.
  bool answering_ = false;
  bool answered_ = false;  // All of the answer has been queued.

  bool last_request_ = false;
  bool discarding_ = false;
  bool reading_ = false;
  bool caller_closed_ = false;
  uint64_t paused_during_ = 0;  // The request during which the last tick found reading paused.
  std::array<char, size_t{16} << 10> block_;
  std::string input_;
  std::string queued_;
  std::string writing_;
};

}  // namespace cutnode::service::http
