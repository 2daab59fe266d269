// The only use of grpc::internal, which may change in any release.
#pragma once

#include <grpcpp/impl/service_type.h>

#include <deque>
#include <string>

namespace cutnode::service {

// A service whose methods are streams of bytes both ways, which is the same on the wire. So a call
// is seen, and can be refused, before its message has been read.
class ByteService : public grpc::Service {
 public:
  using grpc::Service::RequestAsyncBidiStreaming;

  void Add(std::string path) {
    AddMethod(new grpc::internal::RpcServiceMethod(paths_.emplace_back(std::move(path)).c_str(),
                                                   grpc::internal::RpcMethod::BIDI_STREAMING,
                                                   nullptr));
    MarkMethodAsync(static_cast<int>(paths_.size()) - 1);
  }

 private:
  std::deque<std::string> paths_;  // gRPC borrows them.
};

}  // namespace cutnode::service
