#include "service/http/connection.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/asio/defer.hpp>
#include <boost/asio/dispatch.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/http/status.hpp>
#include <ctime>
#include <utility>

#include "absl/strings/match.h"
#include "service/monitor/log.h"

namespace cutnode::service::http {
namespace {

// Time limits are checked this often, so that a request sets no timer.
constexpr std::chrono::milliseconds kTick{250};
constexpr std::chrono::seconds kLongestLinger{5};
constexpr Clock::time_point kNever = Clock::time_point::max();

// With the headers that every answer has.
std::string StatusLine(int status) {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> date{};
  std::strftime(date.data(), date.size(), "%a, %d %b %Y %T GMT", gmtime_r(&now, &parts));
  const std::string_view reason =
      boost::beast::http::obsolete_reason(static_cast<boost::beast::http::status>(status));
  return fmt::format("HTTP/1.1 {} {}\r\nDate: {}\r\nX-Content-Type-Options: nosniff\r\n", status,
                     reason, date.data());
}

}  // namespace

template <class Action>
void Connection::During(uint64_t request, Action action) {
  asio::dispatch(socket_.get_executor(), [self = shared_from_this(), request,
                                          act = std::move(action)]() mutable {
    const bool in_hand = self->phase_ == Phase::kBody || self->phase_ == Phase::kAnswer;
    if (in_hand && self->request_ == request) act(*self);
  });
}

void Connection::Defer(std::function<void()> work) {
  asio::defer(site_.io, [self = shared_from_this(), run = std::move(work)] {
    const Pollers::Busy busy(*self->site_.pollers);
    run();
  });
}

void Reply::Send(Response response) const {
  connection_->During(request_, [whole = std::move(response)](Connection& to) { to.Send(whole); });
}

void Reply::BeginStream(Response head) const {
  connection_->During(request_, [kept = std::move(head)](Connection& to) mutable {
    to.stream_head_ = std::move(kept);
  });
}

void Reply::SendPart(std::string part, bool last) const {
  connection_->During(
      request_, [bytes = std::move(part), last](Connection& to) { to.SendPart(bytes, last); });
}

void Reply::HangUp() const {
  connection_->During(request_, [](Connection& to) {
    to.last_request_ = true;
    to.close_at_ = std::min(to.close_at_, Clock::now() + kTick);
  });
}

void Reply::Later(std::function<void()> work) const { connection_->Defer(std::move(work)); }

Connection::Connection(Site& site, Socket socket, Peer peer)
    : site_(site),
      socket_(std::move(socket)),
      ticker_(socket_.get_executor()),
      peer_(std::move(peer)),
      close_at_(opened_ + site.options.patience) {
  if (site_.tls) tls_.emplace(socket_, *site_.tls);
}

void Connection::Start() {
  asio::dispatch(socket_.get_executor(), [this, self = shared_from_this()] {
    Tick();
    if (phase_ == Phase::kClosed) return;
    peer_.stranger = site_.options.finds_strangers && !IsOwnUser(socket_);
    if (!tls_) return AwaitRequest();
    tls_->async_handshake(asio::ssl::stream_base::server,
                          [self](const ErrorCode& error) { self->OnHandshake(error); });
  });
}

void Connection::Drop() {
  open_ = false;
  asio::dispatch(socket_.get_executor(), [self = shared_from_this()] { self->Close(); });
}

void Connection::DropIfIdle() {
  asio::dispatch(socket_.get_executor(), [self = shared_from_this()] {
    if (self->phase_ <= Phase::kHead) self->Close();
  });
}

void Connection::OnHandshake(const ErrorCode& error) {
  if (phase_ == Phase::kClosed) return;
  if (error) {
    if (error.category() == asio::error::get_ssl_category()) {
      Log(LogLevel::kWarn, "http",
          {{"peer", peer_.name}, {"message", "the TLS handshake failed: " + error.message()}});
    }
    return Close();
  }
  peer_.certificate = CertificateOf(tls_->native_handle());
  AwaitRequest();
}

void Connection::Tick() {
  if (phase_ == Phase::kClosed) return;
  if (Clock::now() >= close_at_) return Close();
  // Pipelined requests that fill the buffer hide the caller's leaving. If the one in hand takes
  // long, they are given up; a client repeats what a closed connection left unanswered.
  const bool paused = phase_ == Phase::kAnswer && input_.size() >= kMostHeadBytes;
  if (std::exchange(paused_during_, paused ? request_ : 0) == request_ && paused) {
    DiscardInput();
    Read();
  }
  ticker_.expires_after(kTick);
  ticker_.async_wait([self = shared_from_this()](const ErrorCode& /*error*/) { self->Tick(); });
}

void Connection::AwaitRequest() {
  if (site_.closing) return Linger();
  phase_ = Phase::kHead;
  ++request_;
  reader_.emplace();
  stream_head_.reset();
  answering_ = answered_ = false;
  const Clock::time_point now = Clock::now();
  idle_since_ = now;
  close_at_ = now + site_.options.patience;
  Advance();
}

void Connection::Read() {
  if (reading_ || caller_closed_ || phase_ == Phase::kClosed) return;
  if (input_.size() >= kMostHeadBytes) return;
  reading_ = true;
  const bool decrypts = tls_ && phase_ != Phase::kLinger;
  auto then = [self = shared_from_this(), decrypts](const ErrorCode& error, size_t bytes) {
    self->OnRead(error, bytes, decrypts);
  };
  if (decrypts) return tls_->async_read_some(asio::buffer(block_), std::move(then));
  socket_.async_read_some(asio::buffer(block_), std::move(then));
}

void Connection::OnRead(const ErrorCode& error, size_t bytes, bool decrypted) {
  reading_ = false;
  if (phase_ == Phase::kLinger) {
    // TLS was shut down under the read, so its error does not tell whether the caller has closed.
    const auto at_end = [&] {
      return recv(socket_.native_handle(), block_.data(), 1, MSG_PEEK | MSG_DONTWAIT) == 0;
    };
    return error && (!decrypted || at_end()) ? Close() : Read();
  }
  if (error) {
    // It may have read the whole answer before the end of the write is reported here.
    caller_closed_ = true;
    if (phase_ != Phase::kAnswer || !answered_) Close();
    return;
  }
  if (!discarding_) input_.append(block_.data(), bytes);
  Advance();
}

void Connection::Advance() try {
  if (phase_ == Phase::kHead) TakeHead();
  if (phase_ == Phase::kBody) TakeBody();
  Read();
} catch (const std::bad_alloc&) {
  Close();
}

void Connection::TakeHead() {
  const absl::StatusOr<bool> whole = reader_->ReadHead(input_);
  if (whole.ok() && !*whole) return;
  if (!whole.ok()) {
    DiscardInput();
    return Send(Response::Text(absl::IsResourceExhausted(whole.status()) ? 431 : 400,
                               std::string(whole.status().message())));
  }
  phase_ = Phase::kBody;
  close_at_ = kNever;
  const Request& request = reader_->request();
  Route route = site_.router(request, peer_, Reply(shared_from_this(), request_));
  if (const Response* response = std::get_if<Response>(&route)) {
    close_at_ = Clock::now() + site_.options.patience;
    return Send(*response);
  }
  handler_ = std::get<std::shared_ptr<Handler>>(std::move(route));
  if (phase_ == Phase::kBody && !request.http_1_0 && input_.empty() &&
      absl::EqualsIgnoreCase(std::string(request.Header("expect").value_or("")), "100-continue")) {
    queued_ += "HTTP/1.1 100 Continue\r\n\r\n";
    Flush();
  }
}

void Connection::TakeBody() {
  const absl::StatusOr<bool> whole = reader_->ReadBody(input_);
  const absl::Status status =
      whole.ok() ? handler_->CheckBodySize(reader_->body().size()) : whole.status();
  const bool awaits_more = status.ok() && !*whole;
  idle_since_ = awaits_more ? Clock::now() : kNever;
  if (awaits_more) return;
  phase_ = Phase::kAnswer;
  absl::StatusOr<std::string> body = std::move(reader_->body());
  if (!status.ok()) {
    body = status;
    DiscardInput();
  }
  Defer([handler = handler_, taken = std::move(body)]() mutable {
    handler->OnBody(std::move(taken));
  });
}

// No further request will be read.
void Connection::DiscardInput() {
  last_request_ = discarding_ = true;
  input_.clear();
}

void Connection::Send(const Response& response) {
  if (answering_) return;
  BeginAnswer(response, /*streams=*/false);
  if (reader_->request().method != "HEAD") queued_ += response.body;
  answered_ = true;
  Flush();
}

void Connection::SendPart(const std::string& part, bool last) {
  if (answered_) return;
  if (!answering_) BeginAnswer(stream_head_.value(), /*streams=*/true);
  if (reader_->request().http_1_0) {  // It has no chunks, and its body ends with the connection.
    queued_ += part;
  } else {
    queued_.append(fmt::format("{:x}\r\n", part.size())).append(part);
    queued_ += last ? "\r\n0\r\n\r\n" : "\r\n";
  }
  answered_ = last;
  Flush();
}

void Connection::BeginAnswer(const Response& head, bool streams) {
  const Request& request = reader_->request();
  if (std::exchange(phase_, Phase::kAnswer) == Phase::kBody) {
    // The body is not wanted. Unless it is all here, the next request cannot be found.
    if (!reader_->ReadBody(input_).value_or(false)) DiscardInput();
    std::string().swap(reader_->body());
  }
  const std::chrono::nanoseconds max_age = site_.options.max_connection_age;
  last_request_ |= !request.keep_alive || !site_.keeps_alive ||
                   (max_age.count() > 0 && Clock::now() - opened_ >= max_age);
  answering_ = true;

  queued_ += StatusLine(head.status);
  for (const auto& [name, value] : head.headers) {
    queued_.append(name).append(": ").append(value).append("\r\n");
  }
  if (streams && !request.http_1_0) queued_ += "Transfer-Encoding: chunked\r\n";
  if (!streams && head.status != 204) {
    queued_ += fmt::format("Content-Length: {}\r\n", head.body.size());
  }
  queued_ += last_request_ ? "Connection: close\r\n\r\n" : "\r\n";
}

void Connection::Flush() {
  if (!writing_.empty()) return;
  writing_.swap(queued_);
  auto then = [self = shared_from_this()](const ErrorCode& error, size_t /*bytes*/) {
    self->OnWritten(error);
  };
  if (tls_) return asio::async_write(*tls_, asio::buffer(writing_), std::move(then));
  asio::async_write(socket_, asio::buffer(writing_), std::move(then));
}

void Connection::OnWritten(const ErrorCode& error) {
  std::string().swap(writing_);  // An idle connection keeps no large buffer.
  if (error || phase_ == Phase::kClosed) return Close();
  if (!queued_.empty()) return Flush();
  if (!answering_) return;  // It was "100 Continue".
  if (!answered_) return handler_->OnSent();
  if (const std::shared_ptr<Handler> handler = std::move(handler_)) handler->OnSent();
  if (caller_closed_) return Close();
  last_request_ ? Linger() : AwaitRequest();
}

void Connection::Linger() {
  phase_ = Phase::kLinger;
  DiscardInput();
  const Clock::time_point now = Clock::now();
  idle_since_ = now;
  close_at_ = now + kLongestLinger;
  auto then = [self = shared_from_this()](const ErrorCode& /*error*/) {
    if (self->socket_.is_open()) shutdown(self->socket_.native_handle(), SHUT_WR);
  };
  if (tls_) {
    SSL_set_shutdown(tls_->native_handle(), SSL_RECEIVED_SHUTDOWN);  // So as to await no answer.
    tls_->async_shutdown(std::move(then));
  } else {
    then({});
  }
  Read();
}

void Connection::Close() {
  if (std::exchange(phase_, Phase::kClosed) == Phase::kClosed) return;
  open_ = false;
  ErrorCode ignored;
  socket_.close(ignored);  // NOLINT(bugprone-unused-return-value)
  ticker_.cancel();
  if (const std::shared_ptr<Handler> handler = std::move(handler_)) handler->OnGone();
}

}  // namespace cutnode::service::http
