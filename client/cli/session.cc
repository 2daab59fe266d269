#include "client/cli/session.h"

#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "client/cli/console.h"
#include "client/cli/credentials.h"
#include "client/cli/flags/values.h"
#include "client/rpc/channel.h"
#include "client/text/interrupted.h"
#include "common/units.h"

namespace cutnode::client {
namespace {

constexpr uint64_t kIdleTableBytes = 64 << 10;

// gRPC would take a missing port as 443, and one that is too large modulo 65,536.
absl::Status CheckAddress(std::string_view address) {
  if (address.starts_with("http://") || address.starts_with("https://")) {
    return absl::InvalidArgumentError("--server: write HOST:PORT, and add --tls for https");
  }
  const size_t colon = address.rfind(':');
  const bool is_socket = address.starts_with("unix:") || address.starts_with("unix-abstract:");
  if (colon != std::string_view::npos && colon > 0 && !address.ends_with(':') &&
      (is_socket || ParseNumber(address.substr(colon + 1), 1, 65'535).ok())) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(fmt::format(
      "--server: \"{}\" is neither HOST:PORT, with a port from 1 to 65535, nor unix:PATH",
      address));
}

absl::StatusOr<Endpoint> SharedEndpoint(const ServerFlags& flags) {
  Endpoint endpoint{.address = std::string(Trim(flags.address))};
  if (absl::Status status = CheckAddress(endpoint.address); !status.ok()) return status;
  if (flags.tls ||
      !(flags.tls_ca + flags.tls_cert + flags.tls_key + flags.tls_server_name).empty()) {
    absl::StatusOr<Tls> tls = ReadTls(flags.tls_ca, flags.tls_cert, flags.tls_key);
    if (!tls.ok()) return tls.status();
    tls->server_name = flags.tls_server_name;
    endpoint.tls = *std::move(tls);
  }
  absl::StatusOr<std::string> token = ReadToken(flags.token_file);
  if (!token.ok()) return token.status();
  endpoint.token = *std::move(token);
  if (!endpoint.token.empty() && !endpoint.tls && !IsLocal(endpoint.address)) {
    Note("the token travels unencrypted; add --tls or --tls-ca");
  }
  return endpoint;
}

std::string_view Mend(const absl::Status& error, const Endpoint& endpoint) {
  if (absl::IsUnauthenticated(error)) return "; give a token with --token-file or CUTNODE_TOKEN";
  const auto says = [&](const char* words) { return absl::StrContains(error.message(), words); };
  if (endpoint.tls && says("empty address list")) {  // gRPC could not load the credentials.
    return "check that the PEM files are whole, and that --tls-key belongs to --tls-cert";
  }
  if (!says("failed to connect") && !says("all backends failing")) return "";
  if (says("Connection refused") || says("No such file") || says("timed out")) {
    return "; is the server running?";
  }
  return endpoint.tls ? "; check --tls-ca, the server's name, and whether it wants --tls-cert"
                      : "; if the server uses TLS, add --tls or --tls-ca";
}

}  // namespace

FlagGroup ServerFlags::Declare(bool searches) {
  FlagGroup group{
      "Server (with none named, a private one runs as long as this command)",
      {
          {"--server", "ADDRESS", "HOST:PORT or unix:PATH", Verbatim(address), "CUTNODE_SERVER"},
          {.name = "--plugin",
           .value = "FILE",
           .help = "A library with a game, for the private server; repeatable",
           .set =
               [this](const std::string& path) { return InputFile(plugins.emplace_back())(path); },
           .repeats = true},
          {"--tls", "", "Use TLS, and trust the system's authorities", TurnOn(tls)},
          {"--tls-ca", "FILE", "Use TLS, and trust these authorities", InputFile(tls_ca),
           "CUTNODE_CLIENT_TLS_CA"},
          {"--tls-cert", "FILE", "This client's certificate, for mutual TLS", InputFile(tls_cert),
           "CUTNODE_CLIENT_TLS_CERT"},
          {"--tls-key", "FILE", "That certificate's key", InputFile(tls_key),
           "CUTNODE_CLIENT_TLS_KEY"},
          {"--tls-server-name", "NAME", "The name in the server's certificate, if not its host",
           Verbatim(tls_server_name)},
          {"--token-file", "FILE", "A bearer token; without this, CUTNODE_TOKEN holds it",
           InputFile(token_file)},
      }};
  if (searches) {
    group.flags.insert(
        group.flags.begin() + 1,
        {"--syzygy", "DIR", "Chess: endgame tablebases for the private server", Verbatim(syzygy)});
    group.flags.insert(
        group.flags.begin() + 1,
        {.name = "--book",
         .value = "FILE",
         .help = "One more opening book, for the private server; repeatable",
         .set = [this](const std::string& path) { return Verbatim(books.emplace_back())(path); },
         .repeats = true});
    group.flags.insert(group.flags.begin(),
                       {"--table", "SIZE", "The private server's table: 64MiB, 4GiB",
                        Parsed(ParseBytes, [this](uint64_t bytes) { table_bytes = bytes; })});
  } else {
    table_bytes = kIdleTableBytes;
  }
  return group;
}

std::vector<std::string> ServerFlags::ForPrivateServer(uint32_t threads) const {
  std::vector<std::string> words = {"--max-time", "0",           "--stall-timeout",
                                    "0",          "--log-level", "error"};
  if (threads > 0) words.insert(words.end(), {"--threads", std::to_string(threads)});
  if (table_bytes) words.insert(words.end(), {"--table", std::to_string(*table_bytes)});
  for (const std::string& path : plugins) words.insert(words.end(), {"--plugin", path});
  for (const std::string& path : books) words.insert(words.end(), {"--book", path});
  if (!syzygy.empty()) words.insert(words.end(), {"--syzygy", syzygy});
  return words;
}

absl::StatusOr<Session> Session::Open(const ServerFlags& flags, uint32_t threads,
                                      const std::stop_token& interrupt) {
  Session session;
  session.call_.stop = interrupt;
  if (flags.address.empty()) {
    absl::StatusOr<std::unique_ptr<PrivateServer>> server =
        PrivateServer::Start(flags.ForPrivateServer(threads), interrupt);
    if (!server.ok()) return server.status();
    session.private_server_ = *std::move(server);
    // It has no replicas, but it hangs up on a client that was suspended for long.
    session.endpoint_ = {.address = session.private_server_->address(),
                         .retries = {.by_grpc = false, .resumptions = 1}};
  } else {
    if (!flags.plugins.empty() || !flags.books.empty() || !flags.syzygy.empty()) {
      return absl::InvalidArgumentError(
          fmt::format("{0} is for a private server, and cannot go with --server or CUTNODE_SERVER; "
                      "start that server with {0} instead",
                      !flags.plugins.empty() ? "--plugin"
                      : !flags.books.empty() ? "--book"
                                             : "--syzygy"));
    }
    if (flags.table_bytes.value_or(kIdleTableBytes) != kIdleTableBytes) {
      Note("--table is ignored: it sizes only a private server");
    }
    absl::StatusOr<Endpoint> endpoint = SharedEndpoint(flags);
    if (!endpoint.ok()) return endpoint.status();
    session.endpoint_ = *std::move(endpoint);
  }
  session.client_ = std::make_unique<Client>(session.endpoint_);
  return session;
}

absl::Status Session::Explain(const absl::Status& error) const {
  if (error.ok() || absl::IsInvalidArgument(error)) return error;
  if (call_.stop.stop_requested()) return Interrupted();
  if (private_server_ && IsBroken(error)) {
    if (absl::Status end = private_server_->HowItEnded(); !end.ok()) return end;
  }
  const std::string server = private_server_ ? "the private server" : endpoint_.address;
  return {error.code(),
          fmt::format("{}: {}: {}{}", server, absl::StatusCodeToString(error.code()),
                      std::string(error.message()), private_server_ ? "" : Mend(error, endpoint_))};
}

}  // namespace cutnode::client
