#pragma once

#include <grpcpp/server_context.h>

#include <atomic>
#include <memory>
#include <optional>

#include "service/grpc/endpoint.h"
#include "service/handlers/exchange.h"

namespace cutnode::service {

// One call on gRPC's asynchronous API: admits it, reads its one request for the method's handler,
// and carries its outbox's messages. It lives while an operation is pending or a task holds it.
class Call final : public std::enable_shared_from_this<Call>, private Wire {
 public:
  // Waits for the next call of a method, by its index in Methods(), and so on until shutdown.
  static void Await(Endpoint& endpoint, int method);

 private:
  class Operation final : public Event {
   public:
    explicit Operation(void (Call::*then)(bool)) : then_(then) {}

    // Keeps `call` alive until the operation with this tag is over.
    Event* Tag(Call& call);
    void Happen(bool ok) override;
    void Drop() { call_.reset(); }

   private:
    void (Call::*then_)(bool);
    std::shared_ptr<Call> call_;
  };

  Call(Endpoint& endpoint, int method);

  void OnArrived(bool ok);
  void OnRead(bool ok);
  void OnWritten(bool ok) { exchange_.outbox.Written(ok); }
  void OnFinished(bool /*ok*/) {}
  void OnOver(bool ok);
  absl::Status TakeRequest();

  void Write(std::string message, bool more) override;
  void Finish(std::optional<std::string> last, const absl::Status& status) override;

  Endpoint& endpoint_;
  const int method_;
  bool begun_ = false;
  bool sent_headers_ = false;
  std::atomic<bool> upload_settled_ = false;  // It has arrived or been cut off.
  Exchange exchange_;
  MemoryBudget::Lease upload_;
  grpc::ServerContext context_;
  ByteStream stream_{&context_};
  grpc::ByteBuffer received_;
  Operation arrived_{&Call::OnArrived};
  Operation read_{&Call::OnRead};
  Operation written_{&Call::OnWritten};
  Operation finished_{&Call::OnFinished};
  Operation over_{&Call::OnOver};
};

}  // namespace cutnode::service
