#pragma once

#include <grpcpp/server.h>
#include <grpcpp/support/async_stream.h>

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "service/core/address.h"
#include "service/core/sizing.h"
#include "service/core/tokens.h"
#include "service/handlers/exchange.h"
#include "service/pollers.h"

namespace cutnode::service {

using ByteStream = grpc::ServerAsyncReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>;

// The gRPC server, with health and reflection beside the service's own methods.
//
// To gRPC each method is a stream of bytes both ways, which is the same on the wire. So a call
// is seen, and can be refused, before its message has been read.
class Endpoint : private grpc::Service {
 public:
  // The first two must outlive this.
  Endpoint(const Backend& backend, const std::optional<Tokens>& tokens, const Sizing& sizing);
  // Gives calls a moment to deliver their answers, and cancels the rest.
  ~Endpoint() override;

  // Writes the bound port to `address`.
  absl::Status Listen(Address& address, std::shared_ptr<grpc::ServerCredentials> credentials);
  // From now on health is "not serving" and new calls are Unavailable.
  void TurnAway();

 private:
  friend class Call;

  // For calls. Thread-safe.
  void Await(int method, grpc::ServerContext& context, ByteStream& stream, Event* arrived);
  absl::Status Admit(const grpc::ServerContext& context) const;
  void CountCalls(int awaited, int begun);

  const Backend& backend_;
  const std::optional<Tokens>& tokens_;
  const Sizing sizing_;
  std::vector<std::string> paths_;  // gRPC borrows them.
  std::atomic<bool> turning_away_ = false;

  std::mutex mutex_;
  std::condition_variable calls_ended_;
  int awaited_calls_ = 0;  // Guarded by mutex_.
  int begun_calls_ = 0;    // Guarded by mutex_.

  std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  std::unique_ptr<grpc::Server> server_;
  std::optional<Pollers> pollers_;
};

}  // namespace cutnode::service
