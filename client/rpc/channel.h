#pragma once

#include <memory>
#include <string_view>

#include "client/rpc/endpoint.h"

namespace grpc {
class Channel;
}

namespace cutnode::client {

// A channel with a connection of its own, which is made at the first call.
std::shared_ptr<grpc::Channel> OpenChannel(const Endpoint& endpoint);

// Whether `address` is a Unix socket or a loopback address.
bool IsLocal(std::string_view address);

}  // namespace cutnode::client
