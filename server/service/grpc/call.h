#pragma once

#include <grpcpp/generic/async_generic_service.h>

#include <memory>
#include <optional>

#include "service/grpc/endpoint.h"
#include "service/handlers/methods.h"

namespace cutnode::service {

// One call on gRPC's asynchronous API: admits it, reads its request for the method's handler, and
// carries its outbox's messages. It lives while an operation is pending or a task holds it.
class Call final : public std::enable_shared_from_this<Call>,
                   private Wire,
                   private Health::Watcher {
 public:
  // Waits for the next call, and so on until shutdown.
  static void Await(Endpoint& endpoint);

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

  explicit Call(Endpoint& endpoint);

  void OnArrived(bool ok);
  void OnRead(bool ok);
  void OnWritten(bool ok);
  void OnFinished(bool ok) { exchange_.Written(ok); }
  void OnAnnounced(bool ok);
  void OnOver(bool ok);
  void OnHealth(bool serving) override;

  std::shared_ptr<Exchange> exchange() { return {shared_from_this(), &exchange_}; }
  void Read();
  absl::Status TakeRequest();
  absl::Status HandleStandardMethod();
  void AnnounceRefusal(const absl::Status& refusal);

  void Write(std::string message, bool more) override;
  void Finish(std::optional<std::string> last, const absl::Status& status) override;
  void Abort(const absl::Status& why) override;

  Endpoint& endpoint_;
  const Method* method_ = nullptr;  // Null for health and reflection.
  bool begun_ = false;
  bool awaited_at_exit_ = false;
  bool sent_headers_ = false;
  bool announces_refusal_ = false;
  Exchange exchange_;
  grpc::GenericServerContext context_;
  grpc::GenericServerAsyncReaderWriter stream_{&context_};
  grpc::ByteBuffer received_;
  Operation arrived_{&Call::OnArrived};
  Operation read_{&Call::OnRead};
  Operation written_{&Call::OnWritten};
  Operation finished_{&Call::OnFinished};
  Operation announced_{&Call::OnAnnounced};
  Operation over_{&Call::OnOver};
};

}  // namespace cutnode::service
