#include <optional>
#include <utility>

#include "client/rpc/client.h"
#include "client/rpc/connection.h"
#include "client/rpc/stream.h"

namespace cutnode::client {

absl::Status Client::Review(v1::ReviewRequest request, const Call& call,
                            absl::FunctionRef<void(v1::ReviewResponse)> on_move) {
  Backoff backoff = connection_->NewBackoff();
  return connection_->Persist(call, backoff, [&](grpc::ClientContext& context) {
    Stream stream(connection_->stub(), &v1::SearchService::Stub::PrepareAsyncReview, context,
                  request);
    std::optional<absl::Status> early_end;
    for (v1::ReviewResponse response; stream.Read(response);) {
      if (early_end) continue;
      connection_->NoteReached();
      if (WasCutShort(response.result())) {
        early_end = absl::UnavailableError("the server is shutting down");
        context.TryCancel();
        continue;
      }
      backoff.Reset();
      if (response.number() <= 1) early_end = absl::OkStatus();
      request.set_last_move(response.number() - 1);
      on_move(std::move(response));
    }
    const grpc::Status end = stream.Finish();
    if (early_end) return *early_end;
    return end.ok() ? absl::InternalError("the server's review is incomplete") : FromGrpc(end);
  });
}

}  // namespace cutnode::client
