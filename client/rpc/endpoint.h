#pragma once

#include <optional>
#include <string>

namespace cutnode::client {

// Certificates and keys as PEM text.
struct Tls {
  std::string authorities;  // Empty for the system's.
  std::string certificate;  // With its key, for mutual TLS.
  std::string key;
  std::string server_name;  // Empty for the host in the address.
};

// How far to follow the policy of retry.h.
struct Retries {
  bool by_grpc = true;
  int resumptions = 5;  // In a row, with no answer between them.
};

// Where a service is, and how to be let in.
struct Endpoint {
  std::string address;
  std::optional<Tls> tls;
  std::string token;
  Retries retries;
};

}  // namespace cutnode::client
