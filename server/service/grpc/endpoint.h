#pragma once

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/server.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "common/mutex.h"
#include "service/core/pollers.h"
#include "service/handlers/exchange.h"
#include "service/host/address.h"
#include "service/host/tls.h"

namespace cutnode::service {

// The tag of an operation on the completion queue.
class Event {
 public:
  virtual void Happen(bool ok) = 0;

 protected:
  ~Event() = default;
};

// The gRPC front: one open port.
//
// To gRPC each method is a stream of bytes both ways, which is the same on the wire. So a call
// is seen, and can be refused, before its message has been read. gRPC's callback API would need a
// hand-over for every search, and in this version its threads doze for 100 ms after each idle
// second.
class Endpoint {
 public:
  struct Options {
    std::optional<TlsKeys> tls;
    uint64_t request_memory = 0;
    std::chrono::nanoseconds max_connection_age{0};  // 0 is no bound.
  };

  // `backend` must outlive this.
  Endpoint(const Backend& backend, Options options)
      : backend_(backend), options_(std::move(options)) {}
  // Closes the port and sends every connection away. Gives calls a moment to deliver their answers,
  // cancels the rest, and waits for their threads.
  ~Endpoint();

  // Writes the bound port to `address`.
  absl::Status Listen(Address& address);
  // Whether a connection that was turned away by the drain has called again. Its channel will not
  // look for another replica while this port is open.
  bool has_returning_caller() const { return has_returning_caller_; }

 private:
  friend class Call;

  // For calls. Thread-safe.
  void Await(grpc::GenericServerContext& context, grpc::GenericServerAsyncReaderWriter& stream,
             Event* arrived);
  bool wants_certificates() const { return options_.tls && options_.tls->client_ca; }
  void NoteTurnedAway(const std::string& connection);
  void CountCalls(int alive, int answering);

  const Backend& backend_;
  const Options options_;
  std::atomic<bool> has_returning_caller_ = false;

  Mutex mutex_;
  CondVar calls_ended_;
  int alive_calls_ ABSL_GUARDED_BY(mutex_) = 0;      // With those that have yet to arrive.
  int answering_calls_ ABSL_GUARDED_BY(mutex_) = 0;  // Those of the service's own methods.
  std::set<std::string> turned_away_ ABSL_GUARDED_BY(mutex_);

  grpc::AsyncGenericService service_;
  std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  std::unique_ptr<grpc::Server> server_;
  std::optional<Pollers> pollers_;
};

}  // namespace cutnode::service
