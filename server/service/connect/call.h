#pragma once

#include <memory>
#include <optional>
#include <string>

#include "service/connect/json.h"
#include "service/connect/protocol.h"
#include "service/handlers/methods.h"
#include "service/http/handler.h"

namespace cutnode::service {

// One call of the Connect protocol: admits it, turns its request into protobuf for the method's
// handler, and carries its outbox's messages. It lives while its connection or a task holds it.
class ConnectCall final : public std::enable_shared_from_this<ConnectCall>,
                          public http::Handler,
                          private Wire {
 public:
  // Each answer gets `headers`.
  ConnectCall(const Backend& backend, const Method& method, Encoding encoding, http::Reply reply,
              http::Headers headers);
  ~ConnectCall() override;

  // Refuses the call, or begins to wait for its body.
  void Open(const http::Request& request, const http::Peer& peer);

 private:
  absl::Status CheckBodySize(uint64_t bytes) const override;
  void OnBody(absl::StatusOr<std::string> body) override;
  void OnSent() override { exchange_.Written(true); }
  void OnGone() override { exchange_.outbox.Cancel(); }

  void Write(std::string message, bool more) override;
  void Finish(std::optional<std::string> last, const absl::Status& status) override;
  void Abort(const absl::Status& why) override;

  std::shared_ptr<Exchange> exchange() { return {shared_from_this(), &exchange_}; }
  // Finishes the call if `step` fails.
  void Try(absl::FunctionRef<absl::Status()> step);
  absl::Status TakeRequest(std::string body);
  absl::Status ReadJson();
  // As the body holds it.
  absl::StatusOr<std::string> Encode(std::string message) const;
  http::Response WithHeaders(http::Response response) const;

  const http::Reply reply_;  // First, so that the server outlasts all the rest.
  const Method& method_;
  const google::protobuf::MethodDescriptor& types_;
  const Encoding encoding_;
  const http::Headers headers_;
  Exchange exchange_;
  std::optional<JsonReader> json_;  // Its memory is under the exchange's lease.
  std::optional<Timer::Alarm> deadline_alarm_;
};

}  // namespace cutnode::service
