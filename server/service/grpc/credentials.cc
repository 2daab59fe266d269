#include "service/grpc/credentials.h"

#include <grpcpp/security/server_credentials.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <string>

#include "common/decoder.h"
#include "games/quote.h"
#include "service/host/files.h"

namespace cutnode::service {
namespace {

// A file's text, and the first object of its kind in it.
template <class T>
struct Pem {
  std::string text;
  std::shared_ptr<T> first;
};

template <class T>
absl::StatusOr<Pem<T>> ReadPem(const char* flag, const std::string& path, const char* kind,
                               T* (*read)(BIO*, T**, pem_password_cb*, void*), void (*free)(T*)) {
  const absl::StatusOr<std::string> file = ReadSmallFile(path);
  if (!file.ok()) return Prefixed(flag, file.status());
  Pem<T> pem{AsPlainText(*file)};
  const std::unique_ptr<BIO, decltype(&BIO_free)> input(
      BIO_new_mem_buf(pem.text.data(), static_cast<int>(pem.text.size())), BIO_free);
  const auto no_password = [](char*, int, int, void*) { return -1; };
  pem.first.reset(read(input.get(), nullptr, no_password, nullptr), free);
  if (pem.first) return pem;
  return absl::InvalidArgumentError(std::string(flag) + ": the file holds no " + kind);
}

absl::StatusOr<Pem<X509>> ReadCertificates(const char* flag, const std::string& path) {
  return ReadPem(flag, path, "certificate in PEM form", PEM_read_bio_X509, X509_free);
}

}  // namespace

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> ReadCredentials(const TlsFiles& files) {
  if (!files.cert) return grpc::InsecureServerCredentials();
  const auto cert = ReadCertificates("--tls-cert", *files.cert);
  if (!cert.ok()) return cert.status();
  const auto key = ReadPem("--tls-key", files.key.value(), "unencrypted private key in PEM form",
                           PEM_read_bio_PrivateKey, EVP_PKEY_free);
  if (!key.ok()) return key.status();
  if (X509_check_private_key(cert->first.get(), key->first.get()) != 1) {
    return absl::InvalidArgumentError("--tls-key: the key does not belong to --tls-cert");
  }
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({key->text, cert->text});
  if (files.client_ca) {
    const auto authorities = ReadCertificates("--tls-client-ca", *files.client_ca);
    if (!authorities.ok()) return authorities.status();
    options.pem_root_certs = authorities->text;
    options.client_certificate_request = GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  }
  return grpc::SslServerCredentials(options);
}

}  // namespace cutnode::service
