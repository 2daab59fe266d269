#pragma once

#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"

namespace grpc {
class ServerCredentials;
}

namespace cutnode::service {

// Paths of PEM files. Without a certificate there is no TLS.
struct TlsFiles {
  std::optional<std::string> cert;
  std::optional<std::string> key;
  std::optional<std::string> client_ca;
};

// Plain text, TLS or mutual TLS. An error names the flag whose file is at fault.
absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> ReadCredentials(const TlsFiles& files);

}  // namespace cutnode::service
