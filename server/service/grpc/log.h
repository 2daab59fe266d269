// Keeps what gRPC and protobuf would print out of standard error, which holds only JSON.
#pragma once

#include <string>

namespace cutnode::service {

// From now on, gRPC's messages are held back. They are its only word on why it could not listen.
void HoldGrpcLog();
// The cause that they give.
std::string HeldGrpcError();
// From now on, they go to the server's log.
void ReleaseGrpcLog();

}  // namespace cutnode::service
