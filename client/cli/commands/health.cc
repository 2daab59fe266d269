#include <chrono>

#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/flags/values.h"
#include "client/cli/session.h"

namespace cutnode::client {
namespace {

constexpr char kDefaultAddress[] = "127.0.0.1:50051";  // Where cutnode-server listens.

class Health : public Command {
 public:
  Syntax Declare() override {
    const Flag timeout{
        "--timeout", "TIME", "How long to wait for the answer (5s)",
        PositiveDuration([this](std::chrono::nanoseconds time) { timeout_ = time; })};
    FlagGroup server = server_.Declare(/*searches=*/false);
    server.title = std::string("Server (with none named, ") + kDefaultAddress + ")";
    return {"health",
            "Exit with 0 if a server is serving, else with 3",
            {{"Options", {timeout}}, server},
            "Example:\n  cutnode health --server 127.0.0.1:50051"};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    if (server_.address.empty()) server_.address = kDefaultAddress;
    absl::StatusOr<Session> session = Session::Open(server_, 1, interrupt);
    if (!session.ok()) return Fail(session.status());
    const absl::Status status = session->client().CheckHealth(
        {.stop = interrupt, .deadline = std::chrono::system_clock::now() + timeout_});
    if (!status.ok()) return Fail(session->Explain(status));
    Print("serving");
    return ExitStatus::kDone;
  }

 private:
  ServerFlags server_;
  std::chrono::nanoseconds timeout_ = std::chrono::seconds(5);
};

}  // namespace

std::unique_ptr<Command> MakeHealth() { return std::make_unique<Health>(); }

}  // namespace cutnode::client
