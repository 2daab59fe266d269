#pragma once

#include <grpcpp/security/server_credentials.h>

#include <memory>

#include "absl/status/statusor.h"
#include "service/settings.h"

namespace cutnode::service {

// Plain text, TLS or mutual TLS. An error names the flag whose file is at fault.
absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> ReadCredentials(const TlsFiles& files);

}  // namespace cutnode::service
