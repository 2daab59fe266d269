#include "service/connect/call.h"

#include <fmt/core.h>

#include <new>
#include <utility>

#include "common/units.h"
#include "service/core/overload.h"

namespace cutnode::service {
namespace {

// JSON is read before admission, and this much can take seconds.
constexpr uint64_t kMostJsonBytes = uint64_t{64} << 20;
// A few milliseconds' worth.
constexpr size_t kJsonBytesPerTurn = size_t{128} << 10;

// HTTP/1.1 takes a connection for each call at once, so a caller is a host and not a connection.
// Only a proxy on this machine is believed when it names its own caller.
std::string CallerOf(const http::Request& request, const http::Peer& peer) {
  const std::optional<std::string_view> behind_proxy = request.Header(kConnectionHeader);
  return peer.local && behind_proxy ? BehindProxy(peer.host, *behind_proxy) : peer.host;
}

}  // namespace

ConnectCall::ConnectCall(const Backend& backend, const Method& method, Encoding encoding,
                         http::Reply reply, http::Headers headers)
    : reply_(std::move(reply)),
      method_(method),
      types_(method.descriptor()),
      encoding_(encoding),
      headers_(std::move(headers)),
      exchange_(backend, *this) {}

ConnectCall::~ConnectCall() {
  if (deadline_alarm_) exchange_.backend.timer.Cancel(*deadline_alarm_);
  exchange_.Close();
}

void ConnectCall::Open(const http::Request& request, const http::Peer& peer) {
  if (encoding_.streams) {
    reply_.BeginStream(WithHeaders({.headers = {{"Content-Type", encoding_.ContentType()}}}));
  }
  const auto timeout = ReadCallHeaders(request);
  std::optional<Clock::time_point> deadline;
  if (timeout.ok() && *timeout) deadline = Clock::now() + **timeout;
  exchange_.record.protocol = "connect";
  absl::Status status =
      exchange_.Open(exchange(), {.method = method_.name,
                                  .peer = peer.name,
                                  .connection = CallerOf(request, peer),
                                  .certificate = peer.certificate,
                                  .authorization = request.Header("authorization"),
                                  .deadline = deadline});
  status.Update(timeout.status());
  status.Update(CheckBodySize(request.announced_bytes));
  if (!status.ok()) return exchange_.outbox.Finish(std::move(status));
  exchange_.AwaitMessage();
  if (!deadline) return;
  // Searches stop in time by themselves. This ends a call that is still arriving or unread.
  deadline_alarm_ = exchange_.backend.timer.At(*deadline, [weak = weak_from_this()] {
    if (const std::shared_ptr<ConnectCall> call = weak.lock()) {
      call->exchange_.outbox.Abort(absl::DeadlineExceededError("Connect-Timeout-Ms ran out"));
    }
  });
}

absl::Status ConnectCall::CheckBodySize(uint64_t bytes) const {
  if (absl::Status status = exchange_.backend.memory.CheckMessage(bytes); !status.ok()) {
    return status;
  }
  const uint64_t most = encoding_.json ? kMostJsonBytes : kMostRequestBytes;
  if (bytes <= most) return absl::OkStatus();
  return OversizedError(fmt::format("a request is limited to {}{}", FormatBytes(most),
                                    encoding_.json ? " of JSON; send binary protobuf" : ""));
}

void ConnectCall::OnBody(absl::StatusOr<std::string> body) {
  if (!exchange_.MessageArrived()) return;
  Try([&] { return body.ok() ? TakeRequest(*std::move(body)) : body.status(); });
}

void ConnectCall::Try(absl::FunctionRef<absl::Status()> step) try {
  absl::Status status = step();
  if (status.ok()) return;
  json_.reset();
  exchange_.Finish(std::move(status));
} catch (const std::bad_alloc&) {
  exchange_.outbox.Abort(OutOfMemoryError());
}

absl::Status ConnectCall::TakeRequest(std::string body) {
  if (encoding_.streams) {
    if (absl::Status status = CheckEnvelope(body); !status.ok()) return status;
    body.erase(0, kEnvelopeBytes);
  }
  exchange_.record.request_bytes = body.size();
  // While JSON is read, a text in it is held twice more, in strings that grow by doubling.
  absl::Status status = exchange_.Reserve(0, encoding_.json ? 3 * body.size() : 0);
  if (!status.ok()) return status;
  if (encoding_.json) {
    json_.emplace(*types_.input_type(), std::move(body));
    return ReadJson();
  }
  exchange_.request = std::move(body);
  return method_.handle(exchange());
}

// A long text takes turns with the server's other events, and can be given up between them.
absl::Status ConnectCall::ReadJson() {
  const absl::StatusOr<bool> done = json_->Read(kJsonBytesPerTurn);
  if (!done.ok()) return done.status();
  if (*done) {
    exchange_.request = json_->TakeMessage();
    json_.reset();
    return method_.handle(exchange());
  }
  if (exchange_.backend.health.draining()) return DrainingError();
  if (!exchange_.outbox.ended()) {
    reply_.Later([call = shared_from_this()] { call->Try([&] { return call->ReadJson(); }); });
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> ConnectCall::Encode(std::string message) const try {
  if (encoding_.json) {
    absl::StatusOr<std::string> json = ToJson(*types_.output_type(), message);
    if (!json.ok()) return json;
    message = *std::move(json) + "\n";
  }
  return encoding_.streams ? InEnvelope(message) : std::move(message);
} catch (const std::bad_alloc&) {
  return OutOfMemoryError();
}

http::Response ConnectCall::WithHeaders(http::Response response) const {
  response.headers.insert(response.headers.end(), headers_.begin(), headers_.end());
  return response;
}

void ConnectCall::Write(std::string message, bool /*more*/) {
  absl::StatusOr<std::string> part = Encode(std::move(message));
  if (!part.ok()) return exchange_.outbox.Abort(part.status());
  reply_.SendPart(*std::move(part), /*last=*/false);
}

void ConnectCall::Finish(std::optional<std::string> last, const absl::Status& status) {
  absl::StatusOr<std::string> body = last ? Encode(*std::move(last)) : std::string();
  if (!body.ok()) return Finish(std::nullopt, body.status());
  if (encoding_.streams) return reply_.SendPart(*body + EndOfStream(status), /*last=*/true);
  if (!status.ok()) return reply_.Send(WithHeaders(ErrorResponse(status)));
  reply_.Send(WithHeaders(
      {.headers = {{"Content-Type", encoding_.ContentType()}}, .body = *std::move(body)}));
}

// A caller who is still reading learns why.
void ConnectCall::Abort(const absl::Status& why) {
  if (encoding_.streams) reply_.SendPart(EndOfStream(why), /*last=*/true);
  reply_.HangUp();
}

}  // namespace cutnode::service
