#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "service/core/address.h"
#include "service/core/sizing.h"
#include "service/monitor/log.h"

namespace cutnode::service {

// Paths of PEM files. Without a certificate there is no TLS.
struct TlsFiles {
  std::optional<std::string> cert;
  std::optional<std::string> key;
  std::optional<std::string> client_ca;
};

// All that the operator says. docs/operating.md explains each.
struct Settings {
  Address listen{.host = "127.0.0.1", .port = 50051};
  std::optional<Address> metrics_listen;
  Wishes sizes;
  int max_queue = 128;
  std::chrono::nanoseconds max_time = std::chrono::minutes(1);  // 0 is no bound.
  std::chrono::nanoseconds drain_delay{0};
  TlsFiles tls;
  std::optional<std::string> token_file;
  std::vector<std::string> plugins;
  std::optional<std::string> plugin_to_check;  // Then nothing is served.
  LogLevel log_level = LogLevel::kInfo;
};

}  // namespace cutnode::service
