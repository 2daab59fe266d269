#include <algorithm>
#include <optional>
#include <utility>

#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/flags/values.h"
#include "client/cli/session.h"
#include "client/uci/bridge.h"

namespace cutnode::client {
namespace {

constexpr char kUciFooter[] = R"(Examples:
  cutnode uci --server cutnode.example:443 --tls --threads 8
  printf 'position startpos moves e2e4\ngo movetime 500\n' | cutnode uci

For a GUI that cannot pass arguments, write the command into a shell script.)";

constexpr size_t kMaxCommandBytes = size_t{1} << 20;
constexpr int kBitsPerMib = 20;

// A private server is started when it is needed, and again if it has died or its size has changed.
class SessionBackend : public uci::Backend {
 public:
  SessionBackend(ServerFlags flags, std::stop_token interrupt)
      : flags_(std::move(flags)), interrupt_(std::move(interrupt)) {}

  bool is_private() const { return flags_.address.empty(); }

  absl::StatusOr<Client*> Connect(const uci::Options& options) override {
    const uint64_t table_bytes = options.hash_mib << kBitsPerMib;
    if (is_private() && (options.threads != threads_ || table_bytes != flags_.table_bytes)) {
      session_.reset();
      threads_ = options.threads;
      flags_.table_bytes = table_bytes;
    }
    if (!session_) {
      absl::StatusOr<Session> opened = Session::Open(flags_, threads_, interrupt_);
      if (!opened.ok()) return opened.status();
      session_.emplace(*std::move(opened));
    }
    return &session_->client();
  }

  absl::Status Report(const absl::Status& error) override {
    absl::Status explained = session_->Explain(error);
    if (is_private() && IsBroken(error)) session_.reset();
    return explained;
  }

 private:
  ServerFlags flags_;
  const std::stop_token interrupt_;
  int64_t threads_ = 0;
  std::optional<Session> session_;
};

class Uci : public Command {
 public:
  explicit Uci(std::string version) : version_(std::move(version)) {}

  Syntax Declare() override {
    const Flag threads{
        "--threads", "N", "The default of the option Threads (1)",
        InRange<int64_t>(1, uci::kMaxThreads, [this](int64_t n) { options_.threads = n; })};
    return {"uci",
            "Be a chess engine for a GUI or a bot, over the Universal Chess Interface",
            {{"Options", {threads}}, server_.Declare(/*searches=*/true)},
            kUciFooter};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    if (server_.table_bytes) {
      options_.hash_mib =
          std::clamp<int64_t>(*server_.table_bytes >> kBitsPerMib, 1, uci::kMaxHashMib);
    }
    SessionBackend backend(server_, interrupt);
    if (!backend.is_private()) {
      // This reads the flags and their files. The server need not be up yet.
      if (const auto client = backend.Connect(options_); !client.ok()) return Fail(client.status());
    }
    const absl::StatusOr<std::unique_ptr<LineReader>> input =
        LineReader::Open("-", kMaxCommandBytes, interrupt);
    if (!input.ok()) return Fail(input.status());
    uci::Bridge("cutnode " + version_, options_, backend, Print).Serve(**input, interrupt);
    return (*input)->status().ok() ? ExitStatus::kDone : Fail((*input)->status());
  }

 private:
  const std::string version_;
  ServerFlags server_;
  uci::Options options_;
};

}  // namespace

std::unique_ptr<Command> MakeUci(std::string version) {
  return std::make_unique<Uci>(std::move(version));
}

}  // namespace cutnode::client
