// Credentials from files. Errors are InvalidArgument, and never quote a secret.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "client/rpc/endpoint.h"

namespace cutnode::client {

// Any of the paths may be empty, but a certificate needs its key.
absl::StatusOr<Tls> ReadTls(const std::string& authorities_path,
                            const std::string& certificate_path, const std::string& key_path);

// The file's first token, so that a server's own list will do. With no path, that of CUTNODE_TOKEN,
// if any.
absl::StatusOr<std::string> ReadToken(const std::string& path);

}  // namespace cutnode::client
