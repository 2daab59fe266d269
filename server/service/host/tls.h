#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace cutnode::service {

// Paths of PEM files. Without a certificate there is no TLS.
struct TlsFiles {
  std::optional<std::string> cert;
  std::optional<std::string> key;
  std::optional<std::string> client_ca;
};

// What those files hold, as PEM text.
struct TlsKeys {
  // Nothing if there is no TLS. An error names the flag whose file is at fault.
  static absl::StatusOr<std::optional<TlsKeys>> Read(const TlsFiles& files);

  std::string chain;
  std::string key;
  std::optional<std::string> client_ca;  // If given, callers need a certificate that it signed.
};

// The caller who shows this certificate: its common name, and a hash that tells apart those with
// the same name or none.
std::string CertificateName(std::string_view common_name, std::string_view pem);

}  // namespace cutnode::service
