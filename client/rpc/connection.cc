#include "client/rpc/connection.h"

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "client/rpc/channel.h"

namespace cutnode::client {
namespace {

std::string Find(const std::multimap<grpc::string_ref, grpc::string_ref>& metadata,
                 const char* key) {
  const auto found = metadata.find(key);
  return found == metadata.end() ? "" : std::string(found->second.data(), found->second.size());
}

// A proxy may lose the status of a request that was refused before it had all been sent, so the
// server gives that in its headers too.
//
// A request past a server's size limits has the code of overload, but the input is at fault. gRPC
// says so in words, and the service with a negative pushback.
absl::Status Interpret(absl::Status status, const grpc::ClientContext& context) {
  if (status.ok()) return status;
  std::string pushback = Find(context.GetServerTrailingMetadata(), "grpc-retry-pushback-ms");
  const auto& headers = context.GetServerInitialMetadata();
  if (int code = 0; absl::SimpleAtoi(Find(headers, "cutnode-status"), &code) && code != 0) {
    status = {static_cast<absl::StatusCode>(code), Find(headers, "cutnode-message")};
    pushback = Find(headers, "cutnode-pushback-ms");
  }
  const bool oversized =
      absl::IsResourceExhausted(status) &&
      (absl::StrContains(status.message(), "larger than max") || pushback.starts_with('-'));
  return oversized ? absl::InvalidArgumentError(status.message()) : status;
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
  return Interpret(attempt(context), context);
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
