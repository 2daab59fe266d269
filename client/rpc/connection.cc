#include "client/rpc/connection.h"

#include "absl/strings/match.h"
#include "client/rpc/channel.h"

namespace cutnode::client {
namespace {

// A request past a server's size limits has the code of overload, but the input is at fault. gRPC
// says so in words, and the service with a negative pushback.
bool IsOversized(const absl::Status& status, const grpc::ClientContext& context) {
  if (!absl::IsResourceExhausted(status)) return false;
  const auto& trailers = context.GetServerTrailingMetadata();
  const auto pushback = trailers.find("grpc-retry-pushback-ms");
  return absl::StrContains(status.message(), "larger than max") ||
         (pushback != trailers.end() && pushback->second.starts_with("-"));
}

}  // namespace

absl::Status FromGrpc(const grpc::Status& status) {
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

Connection::Connection(const Endpoint& endpoint)
    : channel_(OpenChannel(endpoint)),
      stub_(channel_),
      authorization_(endpoint.token.empty() ? "" : "Bearer " + endpoint.token),
      resumptions_(endpoint.retries.resumptions) {}

absl::Status Connection::Once(const Call& call, Attempt attempt) {
  grpc::ClientContext context;
  if (call.deadline) context.set_deadline(*call.deadline);
  if (!authorization_.empty()) context.AddMetadata("authorization", authorization_);
  const std::stop_callback cancel(call.stop, [&] { context.TryCancel(); });
  absl::Status status = attempt(context);
  return IsOversized(status, context) ? absl::InvalidArgumentError(status.message()) : status;
}

absl::Status Connection::Persist(const Call& call, Backoff& backoff, Attempt attempt) {
  while (true) {
    absl::Status status = Once(call, attempt);
    if (!IsBroken(status) || channel_->GetState(false) == GRPC_CHANNEL_READY) NoteReached();
    if (!IsBroken(status) || !reached_ || !backoff.Pause(call)) return status;
  }
}

absl::Status Connection::Persist(const Call& call, Attempt attempt) {
  Backoff backoff = NewBackoff();
  return Persist(call, backoff, attempt);
}

}  // namespace cutnode::client
