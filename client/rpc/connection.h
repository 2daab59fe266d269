#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <atomic>
#include <memory>
#include <string>

#include "absl/functional/function_ref.h"
#include "client/rpc/endpoint.h"
#include "client/rpc/retry.h"
#include "cutnode/v1/service.grpc.pb.h"

namespace cutnode::client {

absl::Status FromGrpc(const grpc::Status& status);

// What all of Client's calls share: the channel, the token, cancellation and retries. Thread-safe.
class Connection {
 public:
  // Makes one call with the context, to its end.
  using Attempt = absl::FunctionRef<absl::Status(grpc::ClientContext&)>;

  explicit Connection(const Endpoint& endpoint);

  absl::Status Once(const Call& call, Attempt attempt);
  // Attempts again while the call breaks. An attempt that gets further may reset `backoff`.
  absl::Status Persist(const Call& call, Backoff& backoff, Attempt attempt);
  absl::Status Persist(const Call& call, Attempt attempt);
  Backoff NewBackoff() const { return Backoff(resumptions_); }

  // A server that was never reached is more likely mistyped than restarting, and gets only the
  // attempts that gRPC makes.
  void NoteReached() { reached_ = true; }

  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }
  v1::SearchService::Stub& stub() { return stub_; }

 private:
  const std::shared_ptr<grpc::Channel> channel_;
  v1::SearchService::Stub stub_;
  const std::string authorization_;
  const int resumptions_;
  std::atomic<bool> reached_ = false;
};

}  // namespace cutnode::client
