#include "service/grpc/call.h"

#include <fmt/format.h>
#include <grpc/grpc_security.h>

#include <utility>
#include <vector>

#include "service/core/overload.h"
#include "service/grpc/standard_services.h"

namespace cutnode::service {
namespace {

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

// The peers of a Unix socket have no names, but each connection has a security context of its own.
std::string ConnectionOf(grpc::ServerContext& context, const std::string& peer) {
  if (!peer.starts_with("unix")) return peer;
  grpc_auth_context* const security = grpc_call_auth_context(context.c_call());
  std::string name = fmt::format("unix {}", fmt::ptr(security));
  grpc_auth_context_release(security);
  return name;
}

// Its common name, and a hash that tells apart those with the same name or none.
std::string CertificateOf(const grpc::ServerContext& context) {
  const auto property = [security = context.auth_context()](const char* name) {
    const std::vector<grpc::string_ref> values = security->FindPropertyValues(name);
    return values.empty() ? std::string_view()
                          : std::string_view(values[0].data(), values[0].size());
  };
  return fmt::format("certificate {} {:x}", property(GRPC_X509_CN_PROPERTY_NAME),
                     std::hash<std::string_view>()(property(GRPC_X509_PEM_CERT_PROPERTY_NAME)));
}

const Method* FindMethod(std::string_view path) {
  static const std::string kPrefix = fmt::format("/{}/", kServiceName);
  if (!path.starts_with(kPrefix)) return nullptr;
  for (const Method& method : Methods()) {
    if (path.substr(kPrefix.size()) == method.name) return &method;
  }
  return nullptr;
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
      exchange(),
      {.method = method_ != nullptr ? method_->name : "",
       .peer = peer,
       .connection = connection,
       .certificate = endpoint_.options_.client_certificates ? CertificateOf(context_) : "",
       .authorization = HeaderOf(context_, "authorization"),
       .deadline = DeadlineOf(context_)});
  if (absl::IsUnavailable(status)) endpoint_.NoteTurnedAway(connection);
  if (method_ == nullptr && path != kHealthCheckPath && path != kHealthWatchPath &&
      path != kReflectionPath) {
    status = absl::UnimplementedError("this server has no such method");
  }
  status.ok() ? Read() : exchange_.outbox.Finish(std::move(status));
}

void Call::Read() {
  began_reading_ = true;
  exchange_.AwaitMessage();
  stream_.Read(&received_, read_.Tag(*this));
}

void Call::OnRead(bool ok) {
  if (!exchange_.MessageArrived()) return received_.Clear();
  has_read_ = true;
  if (!ok) {
    return exchange_.outbox.Finish(context_.method() == kReflectionPath
                                       ? absl::OkStatus()
                                       : absl::InvalidArgumentError("no request arrived"));
  }
  absl::Status status = TakeRequest();
  if (status.ok())
    status = method_ != nullptr ? method_->handle(exchange()) : HandleStandardMethod();
  if (!status.ok()) exchange_.outbox.Finish(std::move(status));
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
    if (answer.ok()) outbox.Send(*std::move(answer));
    return answer.status();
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
  if (!has_read_ && HeaderOf(context_, "cutnode-announce-refusal")) return AnnounceRefusal(status);
  if (!last) return stream_.Finish(ToGrpc(status), finished_.Tag(*this));
  stream_.WriteAndFinish(BufferOf(*last), {}, ToGrpc(status), finished_.Tag(*this));
}

// gRPC resets a stream that it ends before the request is whole, and HAProxy 2.6 then loses the
// status. So deploy/haproxy.cfg asks for such a refusal in the headers, answers the caller with it,
// and ends the call from its side.
void Call::AnnounceRefusal(const absl::Status& refusal) {
  refusal_ = refusal;
  context_.AddInitialMetadata("cutnode-status", std::to_string(refusal.raw_code()));
  context_.AddInitialMetadata("cutnode-message", std::string(refusal.message()));
  if (const std::optional<std::string> pushback = RetryPushback(refusal)) {
    context_.AddInitialMetadata("cutnode-pushback-ms", *pushback);
  }
  stream_.SendInitialMetadata(announced_.Tag(*this));
}

// In case the other side does not end it. A message that is being read takes memory meanwhile.
void Call::OnAnnounced(bool /*ok*/) {
  const std::chrono::milliseconds patience(began_reading_ ? 50 : 1000);
  exchange_.backend.timer.At(Clock::now() + patience, [weak = weak_from_this()] {
    const std::shared_ptr<Call> call = weak.lock();
    if (call) call->stream_.Finish(ToGrpc(call->refusal_), call->finished_.Tag(*call));
  });
}

void Call::Abort(const absl::Status& why) {
  grpc_call_cancel_with_status(context_.c_call(), static_cast<grpc_status_code>(why.code()),
                               std::string(why.message()).c_str(), nullptr);
}

}  // namespace cutnode::service
