#include "client/cli/credentials.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <ranges>
#include <string_view>

#include "absl/strings/ascii.h"
#include "client/text/line_reader.h"
#include "client/text/tidy.h"

namespace cutnode::client {
namespace {

constexpr size_t kMaxCredentialBytes = size_t{4} << 20;

// The lines that hold something, without the spaces around them.
absl::StatusOr<std::string> ReadFilledLines(const std::string& path) {
  const absl::StatusOr<std::string> text = ReadText(path, kMaxCredentialBytes);
  if (!text.ok()) return text.status();
  std::string filled;
  for (const auto line : std::views::split(*text, '\n')) {
    const std::string_view content = Trim({line.begin(), line.end()});
    if (!content.empty()) filled.append(content).append("\n");
  }
  return filled;
}

absl::Status ReadPem(const std::string& path, std::string_view kind, std::string& pem) {
  if (path.empty()) return absl::OkStatus();
  absl::StatusOr<std::string> text = ReadFilledLines(path);
  if (!text.ok()) return text.status();
  pem = *std::move(text);
  if (pem.find(fmt::format("{}-----", kind)) == std::string::npos) {
    return absl::InvalidArgumentError(fmt::format("{} holds no {} in PEM format", path,
                                                  absl::AsciiStrToLower(std::string(kind))));
  }
  return absl::OkStatus();
}

// As the server does, allows the quotes that `echo` keeps on Windows, and the scheme's name.
absl::StatusOr<std::string> CheckToken(std::string_view token, std::string_view source) {
  if (token.size() > 2 && token.front() == token.back() && (token[0] == '"' || token[0] == '\'')) {
    token = token.substr(1, token.size() - 2);
  }
  constexpr std::string_view kScheme = "bearer ";
  if (absl::AsciiStrToLower(std::string(token)).starts_with(kScheme)) {
    token = Trim(token.substr(kScheme.size()));
  }
  if (std::ranges::all_of(token, absl::ascii_isgraph)) return std::string(token);
  return absl::InvalidArgumentError(
      fmt::format("the token in {} must be one word of printable ASCII", source));
}

}  // namespace

absl::StatusOr<Tls> ReadTls(const std::string& authorities_path,
                            const std::string& certificate_path, const std::string& key_path) {
  if (certificate_path.empty() != key_path.empty()) {
    return absl::InvalidArgumentError("--tls-cert and --tls-key must be given together");
  }
  Tls tls;
  absl::Status status = ReadPem(authorities_path, "CERTIFICATE", tls.authorities);
  status.Update(ReadPem(certificate_path, "CERTIFICATE", tls.certificate));
  status.Update(ReadPem(key_path, "PRIVATE KEY", tls.key));
  if (!status.ok()) return status;
  if (tls.key.find("ENCRYPTED") != std::string::npos) {
    return absl::InvalidArgumentError(
        fmt::format("{} is encrypted; give a key that needs no passphrase", key_path));
  }
  return tls;
}

absl::StatusOr<std::string> ReadToken(const std::string& path) {
  if (path.empty()) {
    const char* token = std::getenv("CUTNODE_TOKEN");  // NOLINT(concurrency-mt-unsafe): never set.
    return CheckToken(Trim(token == nullptr ? "" : token), "CUTNODE_TOKEN");
  }
  const absl::StatusOr<std::string> tokens = ReadFilledLines(path);
  if (!tokens.ok()) return tokens.status();
  if (tokens->empty()) return absl::InvalidArgumentError(fmt::format("{} holds no token", path));
  return CheckToken(tokens->substr(0, tokens->find('\n')), path);
}

}  // namespace cutnode::client
