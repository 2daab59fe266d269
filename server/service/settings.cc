#include "service/settings.h"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdlib>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/manual/manual.h"
#include "common/units.h"
#include "engine/engine.h"
#include "games/quote.h"
#include "service/connect/origins.h"

namespace cutnode::service {
namespace {

constexpr int kMostSearches = 1024;
constexpr int kLongestQueue = 10'000;

auto Count(int least, int most) {
  return [=](const std::string& text) -> absl::StatusOr<int> {
    int count = 0;
    if (absl::SimpleAtoi(text, &count) && count >= least && count <= most) return count;
    return absl::InvalidArgumentError(
        fmt::format("{} is not a whole number from {} to {}", Quote(text), least, most));
  };
}

auto Size(uint64_t least) {
  return [=](const std::string& text) -> absl::StatusOr<uint64_t> {
    absl::StatusOr<uint64_t> bytes = ParseBytes(text);
    if (!bytes.ok() || *bytes >= least) return bytes;
    return absl::InvalidArgumentError(
        fmt::format("{} is too small; use at least {}", FormatBytes(*bytes), FormatBytes(least)));
  };
}

absl::StatusOr<LogLevel> Level(const std::string& text) {
  const auto* name = std::ranges::find(kLogLevelNames, absl::AsciiStrToLower(text));
  if (name != kLogLevelNames.end()) return static_cast<LogLevel>(name - kLogLevelNames.begin());
  return absl::InvalidArgumentError(Quote(text) + " is no level; use off, error, warn or info");
}

absl::StatusOr<Address> Port(const std::string& text) {
  absl::StatusOr<Address> address = Address::Parse(text);
  if (!address.ok() || address->socket_path.empty()) return address;
  return absl::InvalidArgumentError("metrics need HOST:PORT, not a Unix socket");
}

absl::StatusOr<std::string> Path(const std::string& text) {
  if (text.empty()) return absl::InvalidArgumentError("the path is empty");
  return text;
}

// Declares --name and CUTNODE_NAME. The last value given counts.
void Declare(CLI::App& app, const std::string& name, const char* type, auto& target, auto parse,
             const char* help) {
  const std::string variable =
      "CUTNODE_" + absl::AsciiStrToUpper(absl::StrReplaceAll(name, {{"-", "_"}}));
  const auto read = [=, &target](const CLI::results_t& texts) {
    const auto value = parse(texts.back());
    if (!value.ok()) {
      throw CLI::ValidationError(fmt::format("--{} ({})", name, variable),
                                 std::string(value.status().message()));
    }
    target = *value;
    return true;
  };
  app.add_option("--" + name, CLI::callback_t(read), help)
      ->type_name(type)
      ->envname(variable)
      ->take_last();
}

void DeclareFlags(CLI::App& app, Settings& settings) {
  Wishes& sizes = settings.sizes;
  Declare(app, "listen", "ADDRESS", settings.listen, Address::Parse,
          "HOST:PORT or unix:PATH. Port 0 takes a free one. Default: 127.0.0.1:50051");
  Declare(app, "http-listen", "ADDRESS", settings.http_listen, Address::Parse,
          "Also serve the API over HTTP, by the Connect protocol, and the page at /");
  app.add_option_function<std::vector<std::string>>(
         "--cors-origin",
         [&](const std::vector<std::string>& texts) {
           const auto origins = ParseOrigins(absl::StrJoin(texts, ","));
           if (!origins.ok()) {
             throw CLI::ValidationError("--cors-origin (CUTNODE_CORS_ORIGIN)",
                                        std::string(origins.status().message()));
           }
           settings.cors_origins = *origins;
         },
         "Let web pages of this origin call over HTTP, like https://example.com; repeatable")
      ->type_name("ORIGIN")
      ->envname("CUTNODE_CORS_ORIGIN")
      ->allow_extra_args(false);
  app.add_flag("--http-same-user", settings.http_same_user,
               "Over HTTP, answer only processes of this machine that run as this user or as root")
      ->envname("CUTNODE_HTTP_SAME_USER");
  Declare(app, "threads", "N", sizes.threads, Count(1, Engine::kMaxThreads),
          "Threads that searches share. Default: the cores, or the CPU quota");
  Declare(app, "table", "SIZE", sizes.table, Size(Engine::kMinTableBytes),
          "The transposition table. Default: 1GiB, or half of a smaller memory limit");
  Declare(app, "max-time", "DURATION", settings.max_time, ParseDuration,
          "The longest that any search runs; 0 is no bound. Default: 1m");
  Declare(app, "max-searches", "N", sizes.max_searches, Count(1, kMostSearches),
          "Searches that run at once. Default: 4 for each thread");
  Declare(app, "max-queue", "N", settings.max_queue, Count(0, kLongestQueue),
          "Calls that may wait; more are refused. Default: 128");
  Declare(app, "request-memory", "SIZE", sizes.request_memory, Size(kLeastRequestMemory),
          "Memory for all requests together. Default: 4GiB, or what the table leaves");
  Declare(app, "stall-timeout", "DURATION", settings.stall_timeout, ParseDuration,
          "End a call whose caller reads nothing for this long; 0 is never. Default: 30s");
  Declare(app, "max-connection-age", "DURATION", settings.max_connection_age, ParseDuration,
          "Ask clients to reconnect this often, and so to find new replicas; 0 is never. "
          "Default: 30s");
  Declare(app, "drain-delay", "DURATION", settings.drain_delay, ParseDuration,
          "After SIGTERM, keep answering \"not serving\" for this long. Default: 0");
  Declare(app, "metrics-listen", "ADDRESS", settings.metrics_listen, Port,
          "Serve Prometheus metrics at http://HOST:PORT/metrics");
  Declare(app, "log-level", "LEVEL", settings.log_level, Level,
          "off, error, warn or info, which logs every request. Default: info");
  Declare(app, "tls-cert", "FILE", settings.tls.cert, Path, "Serve TLS with this PEM chain");
  Declare(app, "tls-key", "FILE", settings.tls.key, Path, "The PEM key of --tls-cert");
  Declare(app, "tls-client-ca", "FILE", settings.tls.client_ca, Path,
          "Require a client certificate that one of these PEM certificates signed");
  Declare(app, "token-file", "FILE", settings.token_file, Path,
          "Require one of this file's bearer tokens, which stand one on a line");
  Declare(app, "syzygy", "DIR", settings.syzygy, Path,
          "Chess: use the Syzygy endgame tablebases in these folders, with colons between");
  app.add_option("--plugin", settings.plugins,
                 "Serve the game in this library; repeatable. Default: those in CUTNODE_PLUGIN, "
                 "with colons between")
      ->type_name("FILE")
      ->allow_extra_args(false);
  app.add_option("--book", settings.books,
                 "Use this opening book too; repeatable. Default: those in CUTNODE_BOOK, with "
                 "colons between")
      ->type_name("FILE")
      ->allow_extra_args(false);
  app.add_flag("--share-table", settings.share_table,
               "For cutnode-cluster: trade table entries over standard input, which is a socket");
  app.add_option_function<std::string>(
         "--check-plugin", [&](const std::string& path) { settings.plugin_to_check = path; },
         "Say what is wrong with this library's game, and exit")
      ->type_name("FILE");
}

}  // namespace

absl::StatusOr<std::optional<Settings>> ReadFlags(int argc, char** argv) {
  Settings settings;
  CLI::App app("Searches two-player game trees, as a gRPC and HTTP service.", "cutnode-server");
  app.set_version_flag("--version", "cutnode-server " CUTNODE_VERSION);
  DeclareFlags(app, settings);
  DeclareGenerate(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    return absl::InvalidArgumentError(error.what());
  }
  const char* books = std::getenv("CUTNODE_BOOK");  // NOLINT(concurrency-mt-unsafe): never set.
  if (settings.books.empty() && books != nullptr) {
    settings.books = absl::StrSplit(books, ':', absl::SkipEmpty());
  }
  const TlsFiles& tls = settings.tls;
  if ((tls.cert || tls.key || tls.client_ca) && !(tls.cert && tls.key)) {
    return absl::InvalidArgumentError("TLS needs both --tls-cert and --tls-key");
  }
  if (!settings.http_listen && (!settings.cors_origins.empty() || settings.http_same_user)) {
    return absl::InvalidArgumentError("--cors-origin and --http-same-user need --http-listen");
  }
  if (settings.share_table && isfdtype(STDIN_FILENO, S_IFSOCK) != 1) {
    return absl::InvalidArgumentError("--share-table: standard input is not a socket");
  }
  if (settings.http_listen) ++settings.sizes.fronts;
  return settings;
}

}  // namespace cutnode::service
