#include "service/grpc/call.h"

#include <fmt/format.h>
#include <grpc/grpc_security.h>

#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "service/core/overload.h"
#include "service/grpc/standard_services.h"

namespace cutnode::service {
namespace {

// deploy/haproxy.cfg sets this.
constexpr const char* kSizeHeader = "cutnode-request-bytes";

std::optional<Clock::time_point> DeadlineOf(const grpc::ServerContext& context) {
  constexpr std::chrono::hours kAsGoodAsNone{24 * 365};
  const auto left = context.deadline() - std::chrono::system_clock::now();
  if (left > kAsGoodAsNone) return std::nullopt;
  return Clock::now() + left;
}

std::optional<std::string_view> HeaderOf(const grpc::ServerContext& context, const char* name) {
  const auto header = context.client_metadata().find(name);
  if (header == context.client_metadata().end()) return std::nullopt;
  return std::string_view(header->second.data(), header->second.size());
}

std::string ConnectionOf(grpc::ServerContext& context, const std::string& peer) {
  // A proxy may name its own caller's. Anyone may, since they could as well open more connections.
  if (const auto behind_proxy = HeaderOf(context, kConnectionHeader)) {
    return BehindProxy(peer.substr(0, peer.rfind(':')), *behind_proxy);
  }
  if (!peer.starts_with("unix")) return peer;
  // The peers of a Unix socket have no names, but each connection has its own security context.
  grpc_auth_context* const security = grpc_call_auth_context(context.c_call());
  std::string name = fmt::format("unix {}", fmt::ptr(security));
  grpc_auth_context_release(security);
  return name;
}

std::string CertificateOf(const grpc::ServerContext& context) {
  const auto property = [security = context.auth_context()](const char* name) {
    const std::vector<grpc::string_ref> values = security->FindPropertyValues(name);
    return values.empty() ? std::string_view()
                          : std::string_view(values[0].data(), values[0].size());
  };
  return CertificateName(property(GRPC_X509_CN_PROPERTY_NAME),
                         property(GRPC_X509_PEM_CERT_PROPERTY_NAME));
}

grpc::Status ToGrpc(const absl::Status& status) {
  return {static_cast<grpc::StatusCode>(status.code()), std::string(status.message())};
}

grpc::ByteBuffer BufferOf(const std::string& message) {
  const grpc::Slice slice(message);
  return {&slice, 1};
}

}  // namespace

Event* Call::Operation::Tag(Call& call) {
  call_ = call.shared_from_this();
  return this;
}

void Call::Operation::Happen(bool ok) {
  const std::shared_ptr<Call> call = std::move(call_);
  (*call.*then_)(ok);
}

void Call::Await(Endpoint& endpoint) {
  endpoint.CountCalls(+1, 0);
  // Counted out only once nothing is left of it that shutdown could pull away.
  const std::shared_ptr<Call> call(new Call(endpoint), [&endpoint](Call* ended) {
    const bool awaited = ended->awaited_at_exit_;
    if (ended->begun_) ended->exchange_.Close();
    delete ended;
    endpoint.CountCalls(-1, awaited ? -1 : 0);
  });
  call->context_.AsyncNotifyWhenDone(call->over_.Tag(*call));
  endpoint.Await(call->context_, call->stream_, call->arrived_.Tag(*call));
}

Call::Call(Endpoint& endpoint) : endpoint_(endpoint), exchange_(endpoint.backend_, *this) {}

void Call::OnArrived(bool ok) {
  if (!ok) return over_.Drop();  // gRPC never reports the end of a call that did not begin.
  begun_ = true;
  const std::string& path = context_.method();
  method_ = FindMethod(path);
  awaited_at_exit_ = method_ != nullptr;
  if (awaited_at_exit_) endpoint_.CountCalls(0, +1);
  Await(endpoint_);

  const std::string peer = context_.peer();
  const std::string connection = ConnectionOf(context_, peer);
  absl::Status status = exchange_.Open(
      exchange(), {.method = method_ != nullptr ? method_->name : "",
                   .peer = peer,
                   .connection = connection,
                   .certificate = endpoint_.wants_certificates() ? CertificateOf(context_) : "",
                   .authorization = HeaderOf(context_, "authorization"),
                   .deadline = DeadlineOf(context_)});
  if (absl::IsUnavailable(status)) endpoint_.NoteTurnedAway(connection);
  if (method_ == nullptr && path != kHealthCheckPath && path != kHealthWatchPath &&
      path != kReflectionPath) {
    status = absl::UnimplementedError("this server has no such method");
  }

  // gRPC resets a stream that it ends before the request is whole, and HAProxy 2.6 then loses the
  // status. So behind it a request is read even if it is to be refused, unless it is too large.
  if (uint64_t size = 0;
      absl::SimpleAtoi(std::string(HeaderOf(context_, kSizeHeader).value_or("")), &size)) {
    const absl::Status fits = exchange_.backend.memory.CheckMessage(size);
    status.Update(fits);
    exchange_.refusal = status;
    announces_refusal_ = !fits.ok();
    if (fits.ok()) return Read();
  }
  status.ok() ? Read() : exchange_.outbox.Finish(std::move(status));
}

void Call::Read() {
  exchange_.AwaitMessage();
  stream_.Read(&received_, read_.Tag(*this));
}

void Call::OnRead(bool ok) {
  if (!exchange_.MessageArrived()) return received_.Clear();
  if (!exchange_.refusal.ok()) {
    received_.Clear();
    return exchange_.outbox.Finish(exchange_.refusal);
  }
  if (!ok) {
    return exchange_.outbox.Finish(context_.method() == kReflectionPath
                                       ? absl::OkStatus()
                                       : absl::InvalidArgumentError("no request arrived"));
  }
  absl::Status status = TakeRequest();
  if (status.ok())
    status = method_ != nullptr ? method_->handle(exchange()) : HandleStandardMethod();
  if (!status.ok()) exchange_.Finish(std::move(status));
}

// Reflection answers one question before it reads the next, so an unread stream holds little.
void Call::OnWritten(bool ok) {
  exchange_.Written(ok);
  if (ok && context_.method() == kReflectionPath) Read();
}

void Call::OnOver(bool /*ok*/) {
  if (context_.IsCancelled()) exchange_.outbox.Cancel();
}

void Call::OnHealth(bool serving) { exchange_.outbox.SendLatest(HealthResponse(serving)); }

absl::Status Call::TakeRequest() {
  exchange_.record.request_bytes = received_.Length();
  std::vector<grpc::Slice> slices;
  const bool whole = received_.Dump(&slices).ok();
  received_.Clear();
  if (!whole) return absl::InvalidArgumentError("the request could not be read");
  if (method_ == nullptr && exchange_.record.request_bytes > kMostStandardRequestBytes) {
    return OversizedError(fmt::format("a request to health or reflection is limited to {} bytes",
                                      kMostStandardRequestBytes));
  }
  // A health check is over at once, and must not fail because the server is busy.
  if (context_.method() != kHealthCheckPath) {
    if (absl::Status status = exchange_.Reserve(0); !status.ok()) return status;
  }
  exchange_.request.clear();
  exchange_.request.reserve(exchange_.record.request_bytes);
  for (const grpc::Slice& slice : slices) {
    exchange_.request.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
  return absl::OkStatus();
}

absl::Status Call::HandleStandardMethod() {
  Outbox& outbox = exchange_.outbox;
  if (context_.method() == kReflectionPath) {
    absl::StatusOr<std::string> answer = AnswerReflection(exchange_.request);
    if (!answer.ok()) return answer.status();
    outbox.Send(*std::move(answer));
    return absl::OkStatus();
  }
  absl::Status status = ReadHealthRequest(exchange_.request);
  Health& health = exchange_.backend.health;
  if (context_.method() == kHealthCheckPath) {
    if (status.ok()) outbox.Finish(status, HealthResponse(health.serving()));
    return status;
  }
  if (status.ok()) health.Watch({shared_from_this(), static_cast<Health::Watcher*>(this)});
  if (!absl::IsNotFound(status)) return status;
  outbox.SendLatest(UnknownServiceResponse());
  return absl::OkStatus();
}

// A write that carries the headers does not complete until it has been flushed.
void Call::Write(std::string message, bool more) {
  grpc::WriteOptions options;
  if (std::exchange(sent_headers_, true) && more) options.set_buffer_hint();
  stream_.Write(BufferOf(message), options, written_.Tag(*this));
}

void Call::Finish(std::optional<std::string> last, const absl::Status& status) {
  if (const std::optional<std::string> pushback = RetryPushback(status)) {
    context_.AddTrailingMetadata("grpc-retry-pushback-ms", *pushback);
  }
  if (announces_refusal_) return AnnounceRefusal(status);
  if (!last) return stream_.Finish(ToGrpc(status), finished_.Tag(*this));
  stream_.WriteAndFinish(BufferOf(*last), {}, ToGrpc(status), finished_.Tag(*this));
}

// Gives the status in the headers, which do pass the proxy.
void Call::AnnounceRefusal(const absl::Status& refusal) {
  context_.AddInitialMetadata("cutnode-status", std::to_string(refusal.raw_code()));
  context_.AddInitialMetadata("cutnode-message", std::string(refusal.message()));
  if (const std::optional<std::string> pushback = RetryPushback(refusal)) {
    context_.AddInitialMetadata("cutnode-pushback-ms", *pushback);
  }
  stream_.SendInitialMetadata(announced_.Tag(*this));
}

// The headers get a moment to pass the proxy. Flow control holds the request back meanwhile.
void Call::OnAnnounced(bool /*ok*/) {
  constexpr std::chrono::milliseconds kPatience{500};
  exchange_.backend.timer.At(Clock::now() + kPatience, [call = shared_from_this()] {
    call->stream_.Finish(ToGrpc(call->exchange_.refusal), call->finished_.Tag(*call));
  });
}

void Call::Abort(const absl::Status& why) {
  grpc_call_cancel_with_status(context_.c_call(), static_cast<grpc_status_code>(why.code()),
                               std::string(why.message()).c_str(), nullptr);
}

}  // namespace cutnode::service
