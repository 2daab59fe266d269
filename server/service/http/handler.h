// What an HTTP server asks of its user, and gives it to answer with.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <variant>

#include "absl/status/statusor.h"
#include "service/http/message.h"

namespace cutnode::service::http {

class Connection;

// Answers one request, at any time and from any thread. No method blocks. Once the answer is
// complete or the caller has gone, none has an effect. The server waits for this to be destroyed.
class Reply {
 public:
  Reply(std::shared_ptr<Connection> connection, uint64_t request)
      : connection_(std::move(connection)), request_(request) {}

  // The whole answer.
  void Send(Response response) const;
  // Or else a head, which leaves with the first part, and the body in parts.
  void BeginStream(Response head) const;
  void SendPart(std::string part, bool last) const;
  // Ends the connection in a moment, whether or not the caller has taken what was sent.
  void HangUp() const;

  // Runs `work`, which may take long, after the events that wait now, even if the caller has gone.
  void Later(std::function<void()> work) const;

 private:
  std::shared_ptr<Connection> connection_;
  uint64_t request_;  // Its number on the connection, which may have gone on to the next.
};

// Takes a request's body, and answers in its own time. The connection holds it until then.
class Handler {
 public:
  virtual ~Handler() = default;

  // Asked as the body grows. An error stops the reading, and is passed to OnBody.
  virtual absl::Status CheckBodySize(uint64_t bytes) const = 0;
  // Not called if the answer began first. It alone may take long, and the others may run beside it.
  virtual void OnBody(absl::StatusOr<std::string> body) = 0;
  // All that was given to the reply has been sent.
  virtual void OnSent() = 0;
  // The connection ended before the whole answer was sent.
  virtual void OnGone() = 0;
};

// Judges a request by its head, without blocking: answers it, or gives a handler that keeps the
// reply. It is called from many threads at once.
using Route = std::variant<Response, std::shared_ptr<Handler>>;
using Router = std::function<Route(const Request&, const Peer&, Reply)>;

}  // namespace cutnode::service::http
