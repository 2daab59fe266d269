#include <utility>

#include "client/rpc/client.h"
#include "client/rpc/connection.h"
#include "client/rpc/stream.h"

namespace cutnode::client {

// A call that breaks is made again from its start: another attempt may build another proof.
Proven Client::Prove(const v1::ProveRequest& request, const Call& call,
                     absl::FunctionRef<void(const v1::SearchResult&)> on_progress) {
  Answer result;
  std::string file;
  const absl::Status status = connection_->Persist(call, [&](grpc::ClientContext& context) {
    file.clear();
    uint64_t promised = 0;
    Stream stream(connection_->stub(), &v1::SearchService::Stub::PrepareAsyncProve, context,
                  request);
    for (v1::ProveResponse response; stream.Read(response);) {
      connection_->NoteReached();
      if (response.has_progress()) on_progress(response.progress());
      if (response.has_result()) {
        promised = response.result().proof().bytes();
        result = std::move(*response.mutable_result());
      }
      if (file.size() <= promised) file += response.chunk();
    }
    if (absl::Status end = FromGrpc(stream.Finish()); !end.ok()) return end;
    if (promised > 0 && file.size() == promised) return absl::OkStatus();
    return absl::DataLossError("the proof that arrived is not of the size that was announced");
  });
  if (status.ok()) return {std::move(result), std::move(file)};
  return {result.ok() ? std::move(result) : status, status};
}

}  // namespace cutnode::client
