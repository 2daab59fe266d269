#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "service/host/address.h"
#include "service/host/sizing.h"
#include "service/host/tls.h"
#include "service/monitor/log.h"

namespace cutnode::service {

// All that the operator says. docs/operating.md explains each.
struct Settings {
  Address listen{.host = "127.0.0.1", .port = 50051};
  std::optional<Address> http_listen;
  std::vector<std::string> cors_origins;
  bool http_same_user = false;
  std::optional<Address> metrics_listen;
  Wishes sizes;
  int max_queue = 128;
  std::chrono::nanoseconds max_time = std::chrono::minutes(1);             // 0 is no bound.
  std::chrono::nanoseconds stall_timeout = std::chrono::seconds(30);       // 0 is no bound.
  std::chrono::nanoseconds max_connection_age = std::chrono::seconds(30);  // 0 is no bound.
  std::chrono::nanoseconds drain_delay{0};
  TlsFiles tls;
  std::optional<std::string> token_file;
  std::vector<std::string> plugins;
  std::vector<std::string> books;
  std::optional<std::string> syzygy;
  bool share_table = false;
  std::optional<std::string> plugin_to_check;  // Then nothing is served.
  LogLevel log_level = LogLevel::kInfo;
};

// Reads the command line and the environment. Gives nothing after printing the help or version.
absl::StatusOr<std::optional<Settings>> ReadFlags(int argc, char** argv);

}  // namespace cutnode::service
