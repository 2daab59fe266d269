#pragma once

#include <functional>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/rpc/client.h"
#include "client/uci/options.h"

namespace cutnode::client::uci {

// Sends a line to the GUI. Thread-safe.
using Say = std::function<void(std::string_view)>;

// The way to the server. One thread uses it at a time.
class Backend {
 public:
  virtual ~Backend() = default;

  // Starts a private server, if none with these options is running. The client lasts until the next
  // call of either method.
  virtual absl::StatusOr<Client*> Connect(const Options& options) = 0;
  // Learns that a call failed, and gives the error as people should read it.
  virtual absl::Status Report(const absl::Status& error) = 0;
};

}  // namespace cutnode::client::uci
