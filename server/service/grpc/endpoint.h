#pragma once

#include <grpcpp/server.h>
#include <grpcpp/support/async_stream.h>

#include <atomic>
#include <memory>
#include <optional>
#include "common/mutex.h"

#include "service/grpc/byte_service.h"
#include "service/grpc/pollers.h"
#include "service/handlers/exchange.h"
#include "service/host/address.h"
#include "service/host/sizing.h"
#include "service/host/tokens.h"

namespace cutnode::service {

using ByteStream = grpc::ServerAsyncReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>;

// The gRPC server, with health and reflection beside the service's own methods.
class Endpoint {
 public:
  // The first two must outlive this.
  Endpoint(const Backend& backend, const std::optional<Tokens>& tokens, const Sizing& sizing);
  // Gives calls a moment to deliver their answers, and cancels the rest.
  ~Endpoint();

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
  ByteService service_;
  std::atomic<bool> turning_away_ = false;

  Mutex mutex_;
  CondVar calls_ended_;
  int awaited_calls_ ABSL_GUARDED_BY(mutex_) = 0;
  int begun_calls_ ABSL_GUARDED_BY(mutex_) = 0;

  std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  std::unique_ptr<grpc::Server> server_;
  std::optional<Pollers> pollers_;
};

}  // namespace cutnode::service
