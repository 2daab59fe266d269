#pragma once

#include <grpcpp/completion_queue.h>
#include <grpcpp/support/async_stream.h>

#include <memory>

#include "cutnode/v1/service.grpc.pb.h"

namespace cutnode::client {

// The responses of one call, read by blocking. gRPC's own blocking reader asks for the headers only
// once it has sent the request, and so misses those of a call that is broken off before then.
template <class Response>
class Stream {
 public:
  using Stub = v1::SearchService::Stub;
  using Reader = std::unique_ptr<grpc::ClientAsyncReader<Response>>;

  // `prepare` is one of the stub's PrepareAsync methods.
  template <class Request>
  Stream(Stub& stub,
         Reader (Stub::*prepare)(grpc::ClientContext*, const Request&, grpc::CompletionQueue*),
         grpc::ClientContext& context, const Request& request)
      : reader_((stub.*prepare)(&context, request, &queue_)) {
    reader_->StartCall(this);
    reader_->ReadInitialMetadata(this);
    Await();
    Await();
  }

  bool Read(Response& response) {
    reader_->Read(&response, this);
    return Await();
  }

  // After Read has returned false.
  grpc::Status Finish() {
    grpc::Status status;
    reader_->Finish(&status, this);
    Await();
    return status;
  }

 private:
  bool Await() {
    void* tag = nullptr;
    bool ok = false;
    return queue_.Next(&tag, &ok) && ok;
  }

  grpc::CompletionQueue queue_;
  Reader reader_;
};

}  // namespace cutnode::client
