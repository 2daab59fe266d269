#include <chrono>
#include <string>
#include <vector>

#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/flags/values.h"
#include "client/cli/session.h"
#include "common/units.h"

namespace cutnode::client {
namespace {

class Web : public Command {
 public:
  Syntax Declare() override {
    FlagGroup options{
        "Options",
        {{"--port", "N", "The port on 127.0.0.1, so that links last; by default any free one",
          InRange(0, 65'535, [this](int port) { port_ = port; })},
         {"--threads", "N", "The server's threads",
          InRange(1U, 256U, [this](uint32_t threads) { threads_ = threads; })},
         {"--max-time", "TIME", "The longest that any search runs; 0 is no bound (10m)",
          Parsed(ParseDuration, [this](std::chrono::nanoseconds time) { max_time_ = time; })}}};
    for (const Flag& flag : server_.Declare(/*searches=*/true).flags) {
      if (flag.name == "--table" || flag.name == "--book" || flag.name == "--plugin" ||
          flag.name == "--syzygy") {
        options.flags.push_back(flag);
      }
    }
    return {"web",
            "Serve the analysis board to your browser, until Ctrl-C",
            {options},
            "It prints the address to open. Other users of this machine are refused.\n\n"
            "Example:\n  cutnode web --port 8080"};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    std::vector<std::string> flags = server_.ForPrivateServer(threads_);
    // A tab that was left open must not keep the cores for good, so the limits are on again.
    flags.insert(flags.end(),
                 {"--http-listen", fmt::format("127.0.0.1:{}", port_), "--http-same-user",
                  "--stall-timeout", "30s", "--max-time", fmt::format("{}ns", max_time_.count())});
    const auto server = PrivateServer::Start(flags, interrupt);
    if (!server.ok()) return Fail(server.status());
    Print(fmt::format("http://{}/", (*server)->http_address()));
    Note("open that address in a browser; Ctrl-C stops the server");
    return Fail((*server)->AwaitEnd(interrupt));
  }

 private:
  ServerFlags server_;
  int port_ = 0;
  uint32_t threads_ = 0;
  std::chrono::nanoseconds max_time_ = std::chrono::minutes(10);
};

}  // namespace

std::unique_ptr<Command> MakeWeb() { return std::make_unique<Web>(); }

}  // namespace cutnode::client
