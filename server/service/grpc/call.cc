#include "service/grpc/call.h"

#include <utility>
#include <vector>

#include "service/core/overload.h"
#include "service/handlers/methods.h"

namespace cutnode::service {
namespace {

std::optional<Clock::time_point> DeadlineOf(const grpc::ServerContext& context) {
  constexpr std::chrono::hours kAsGoodAsNone{24 * 365};
  const auto left = context.deadline() - std::chrono::system_clock::now();
  if (left > kAsGoodAsNone) return std::nullopt;
  return Clock::now() + left;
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

void Call::Await(Endpoint& endpoint, int method) {
  endpoint.CountCalls(+1, 0);
  // Counted out only once nothing is left of it that shutdown could pull away.
  const std::shared_ptr<Call> call(new Call(endpoint, method), [&endpoint](Call* ended) {
    const bool begun = ended->begun_;
    if (begun) ended->exchange_.Report();
    delete ended;
    endpoint.CountCalls(begun ? 0 : -1, begun ? -1 : 0);
  });
  call->context_.AsyncNotifyWhenDone(call->over_.Tag(*call));
  endpoint.Await(method, call->context_, call->stream_, call->arrived_.Tag(*call));
}

Call::Call(Endpoint& endpoint, int method)
    : endpoint_(endpoint), method_(method), exchange_(endpoint.backend_, *this) {}

void Call::OnArrived(bool ok) {
  if (!ok) return over_.Drop();  // gRPC never reports the end of a call that did not begin.
  begun_ = true;
  endpoint_.CountCalls(-1, +1);
  Await(endpoint_, method_);
  exchange_.times = {.arrival = Clock::now(),
                     .deadline = DeadlineOf(context_),
                     .max_time = exchange_.backend.max_time};
  exchange_.record.method = Methods()[method_].name;
  exchange_.record.peer = context_.peer();
  if (absl::Status status = endpoint_.Admit(context_); !status.ok()) {
    return exchange_.outbox.Finish(std::move(status));
  }
  upload_ = exchange_.backend.memory.WatchUpload([weak = weak_from_this()](absl::Status why) {
    const std::shared_ptr<Call> call = weak.lock();
    if (call && !call->upload_settled_.exchange(true)) call->exchange_.outbox.Finish(why);
  });
  stream_.Read(&received_, read_.Tag(*this));
}

void Call::OnRead(bool ok) {
  upload_.reset();
  if (upload_settled_.exchange(true)) return;
  absl::Status status = ok ? TakeRequest() : absl::InvalidArgumentError("no request arrived");
  if (status.ok()) status = Methods()[method_].handle({shared_from_this(), &exchange_});
  if (!status.ok()) exchange_.outbox.Finish(std::move(status));
}

void Call::OnOver(bool /*ok*/) {
  if (context_.IsCancelled()) exchange_.outbox.Cancel();
}

absl::Status Call::TakeRequest() {
  exchange_.record.request_bytes = received_.Length();
  std::vector<grpc::Slice> slices;
  const bool whole = received_.Dump(&slices).ok();
  received_.Clear();
  if (!whole) return absl::InvalidArgumentError("the request could not be read");
  if (absl::Status status = exchange_.Reserve(0); !status.ok()) return status;
  exchange_.request.reserve(exchange_.record.request_bytes);
  for (const grpc::Slice& slice : slices) {
    exchange_.request.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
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
  const grpc::Status ending(static_cast<grpc::StatusCode>(status.code()),
                            std::string(status.message()));
  if (last) return stream_.WriteAndFinish(BufferOf(*last), {}, ending, finished_.Tag(*this));
  stream_.Finish(ending, finished_.Tag(*this));
}

}  // namespace cutnode::service
