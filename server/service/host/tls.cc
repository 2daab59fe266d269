#include "service/host/tls.h"

#include <fmt/core.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <memory>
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

absl::StatusOr<std::optional<TlsKeys>> TlsKeys::Read(const TlsFiles& files) {
  if (!files.cert) return std::nullopt;
  const auto cert = ReadCertificates("--tls-cert", *files.cert);
  if (!cert.ok()) return cert.status();
  const auto key = ReadPem("--tls-key", files.key.value(), "unencrypted private key in PEM form",
                           PEM_read_bio_PrivateKey, EVP_PKEY_free);
  if (!key.ok()) return key.status();
  if (X509_check_private_key(cert->first.get(), key->first.get()) != 1) {
    return absl::InvalidArgumentError("--tls-key: the key does not belong to --tls-cert");
  }
  TlsKeys keys{.chain = cert->text, .key = key->text};
  if (files.client_ca) {
    const auto authorities = ReadCertificates("--tls-client-ca", *files.client_ca);
    if (!authorities.ok()) return authorities.status();
    keys.client_ca = authorities->text;
  }
  return keys;
}

std::string CertificateName(std::string_view common_name, std::string_view pem) {
  return fmt::format("certificate {} {:x}", common_name, std::hash<std::string_view>()(pem));
}

}  // namespace cutnode::service
