#include <fcntl.h>
#include <unistd.h>

#include <array>

#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/interrupt.h"
#include "common/openssl.h"

namespace cutnode::client {
namespace {

constexpr char kFooter[] = R"(Examples:
  cutnode solve connect4 4453
  cutnode solve tree '[[3,5],[2,9]]'
  cutnode play connect4 --skill 3
  cutnode help solve

Exit status: 0 done, 1 a check failed, 2 bad input or usage, 3 the service was unreachable or
refused, 130 interrupted.)";

std::vector<NearMiss> NearMisses() {
  return {
      {{"serve", "server", "start", "daemon", "listen"},
       "the server is a program of its own: run `cutnode-server`"},
      {{"verify", "check", "proof"},
       "`cutnode-verify FILE` checks a proof, and `cutnode solve --check` a suite"},
      {{"prove"}, "`cutnode solve --proof FILE` writes a proof"},
      {{"analyse", "analyze", "annotate", "eval", "evaluate", "search", "best", "hint"},
       "`cutnode solve` finds a position's value and best move, and `cutnode review` judges a "
       "game"},
      {{"draw", "print", "board", "describe", "moves"}, "did you mean `cutnode show`?"},
      {{"gui", "ui", "browser", "page", "http"}, "did you mean `cutnode web`?"},
      {{"list", "ls"}, "did you mean `cutnode games`?"},
      {{"status", "ping"}, "did you mean `cutnode health`?"},
      {{"bench", "benchmark"},
       "`cutnode load` measures a server, and `cutnode compare` the algorithms"},
      {{"connect4", "othello", "chess", "tree", "generated"}, "did you mean `cutnode solve {}`?"},
  };
}

// Otherwise a socket could take the place of a closed standard stream, and be written to.
void FillClosedStandardStreams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

ExitStatus Main(int argc, const char* const* argv) {
  FillClosedStandardStreams();
  KeepOpenSslAtExit();
  const std::array commands = {
      MakeSolve(),     MakeReview(),    MakePlay(),   MakeWeb(),  MakeCompare(),
      MakeShow(),      MakeGames(),     MakeHealth(), MakeLoad(), MakeUci(CUTNODE_VERSION),
      MakeBookBuild(), MakeBookCheck(),
  };
  Program program{.name = "cutnode",
                  .version = CUTNODE_VERSION,
                  .summary = "Solves two-player games, by asking a cutnode-server.",
                  .footer = kFooter,
                  .near_misses = NearMisses()};
  for (const auto& command : commands) program.commands.push_back(command->Declare());
  const absl::StatusOr<std::optional<size_t>> chosen = Parse(program, {argv + 1, argv + argc});
  if (!chosen.ok()) return Fail(chosen.status());
  if (!chosen->has_value()) return ExitStatus::kDone;

  const Interrupt interrupt;
  const ExitStatus status = commands[**chosen]->Run(interrupt.token());
  if (interrupt.token().stop_requested()) return ExitStatus::kInterrupted;
  return status;
}

}  // namespace
}  // namespace cutnode::client

int main(int argc, char** argv) { return static_cast<int>(cutnode::client::Main(argc, argv)); }
