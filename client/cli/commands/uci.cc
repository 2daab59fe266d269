#include <algorithm>
#include <optional>
#include <utility>

#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/flags/values.h"
#include "client/cli/session.h"
#include "client/uci/bridge.h"
#include "client/uci/info.h"

namespace cutnode::client {
namespace {

constexpr char kUciFooter[] = R"(Examples:
  cutnode uci --server cutnode.example:443 --tls --threads 8
  printf 'position startpos moves e2e4\ngo movetime 500\n' | cutnode uci

For a GUI that cannot pass arguments, write the command into a shell script.)";

constexpr size_t kMaxCommandBytes = size_t{1} << 20;
constexpr int kBitsPerMib = 20;

// A private server is started when it is needed, and again if it has died or its options have
// changed.
class SessionBackend : public uci::Backend {
 public:
  SessionBackend(ServerFlags flags, std::stop_token interrupt)
      : flags_(std::move(flags)), interrupt_(std::move(interrupt)) {}

  bool is_private() const { return flags_.address.empty(); }

  absl::StatusOr<Client*> Connect(const uci::Options& options) override {
    if (const Wishes wishes{options.threads, options.hash_mib, options.syzygy_path};
        wishes != wishes_) {
      Adopt(wishes);
    }
    while (!session_) {
      absl::StatusOr<Session> opened = Session::Open(flags_, wishes_.threads, interrupt_);
      if (opened.ok()) {
        session_.emplace(*std::move(opened));
      } else if (!is_private() || interrupt_.stop_requested() || !AskForLess(opened.status())) {
        return opened.status();
      }
    }
    return &session_->client();
  }

  absl::Status Report(const absl::Status& error) override {
    absl::Status explained = session_->Explain(error);
    if (is_private() && IsBroken(error)) session_.reset();
    return explained;
  }

 private:
  struct Wishes {
    int64_t threads = 0;
    int64_t hash_mib = 0;
    std::string syzygy_path;

    bool operator==(const Wishes&) const = default;
  };

  void Adopt(const Wishes& wishes) {
    if (is_private()) {
      session_.reset();
      flags_.table_bytes = static_cast<uint64_t>(wishes.hash_mib) << kBitsPerMib;
      flags_.syzygy = wishes.syzygy_path;
    } else if (session_ && !wishes.syzygy_path.empty() &&
               wishes.syzygy_path != wishes_.syzygy_path) {
      Print(uci::InfoString("SyzygyPath is ignored: a shared server has its own tablebases"));
    }
    wishes_ = wishes;
  }

  // A game is better played without an option than not at all. The server has given its reason on
  // standard error. Returns whether there was anything to give up.
  bool AskForLess(const absl::Status& failure) {
    if (absl::IsInvalidArgument(failure)) {
      if (flags_.syzygy.empty()) return false;
      Print(uci::InfoString(
          fmt::format("SyzygyPath: no usable tablebases in {}; playing without them",
                      std::exchange(flags_.syzygy, ""))));
      return true;
    }
    if (!std::exchange(flags_.table_bytes, std::nullopt)) return false;
    Print(uci::InfoString(fmt::format(
        "Hash: the server did not start with {} MiB; trying its default", wishes_.hash_mib)));
    return true;
  }

  ServerFlags flags_;
  const std::stop_token interrupt_;
  Wishes wishes_;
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
    options_.syzygy_path = server_.syzygy;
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
