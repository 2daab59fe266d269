// cutnode-verify: checks proof files by the games' rules alone.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdio>
#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "common/manual/manual.h"
#include "games/quote.h"
#include "proof/checker/rules_list.h"
#include "proof/checker/verification.h"

namespace cutnode::proof {
namespace {

// With several files, the highest counts.
enum Exit { kProven = 0, kNotProven = 1, kBadInput = 2 };

struct Flags {
  std::vector<std::string> paths;
  std::vector<std::string> plugins;
  std::optional<std::string> after;
  bool json = false;
};

Exit ExitOf(const absl::StatusOr<Verification>& verification) {
  if (!verification.ok()) return kBadInput;
  if (verification->ruling.fault) return kNotProven;
  if (!verification->advice || verification->advice->ok()) return kProven;
  return absl::IsNotFound(verification->advice->status()) ? kNotProven : kBadInput;
}

void Complain(std::string_view place, const absl::Status& error) {
  fmt::print(stderr, "cutnode-verify: {}: {}\n", place, std::string(error.message()));
}

// Standard output gets the move alone, for scripts.
void PrintAdvice(const absl::StatusOr<Advice>& advice) {
  if (!advice.ok()) return Complain("--after", advice.status());
  if (advice->any_move) fmt::print(stderr, "from here every move keeps {}'s bound\n", advice->side);
  fmt::print("{}\n", advice->move);
}

Exit VerifyFile(const std::string& path, const Flags& flags) {
  const absl::StatusOr<std::string> file = LoadFile(path);
  const absl::StatusOr<Verification> verification =
      file.ok() ? Verify(*file, flags.after) : file.status();
  if (flags.json) {
    fmt::print("{}\n", ToJson(path, verification));
  } else if (!verification.ok()) {
    Complain(Shown(path), verification.status());
  } else {
    if (flags.paths.size() > 1) fmt::print("{}:\n", Shown(path));
    fmt::print(flags.after ? stderr : stdout, "{}", Describe(*verification));
    if (verification->advice) PrintAdvice(*verification->advice);
  }
  return ExitOf(verification);
}

int Main(int argc, char** argv) {
  Flags flags;
  CLI::App app("Checks proofs from `cutnode solve --proof` by the games' rules alone.",
               "cutnode-verify");
  app.footer("Exit status: 0 proven, 1 a proof is false or has no move there, 2 bad input.");
  app.set_version_flag("--version", "cutnode-verify " CUTNODE_VERSION);
  app.add_option("FILE", flags.paths, "Proof files; - is standard input")->required();
  app.add_option_function<std::string>(
         "--after", [&](const std::string& moves) { flags.after = moves; },
         "Print the move that keeps the bound after these moves from the proof's position; "
         "\"\" is none")
      ->type_name("MOVES");
  app.add_option("--plugin", flags.plugins,
                 "Load a game's rules from this library; repeatable. Default: CUTNODE_PLUGIN")
      ->type_name("FILE")
      ->allow_extra_args(false);
  app.add_flag("--json", flags.json, "Print one line of JSON a file");
  DeclareGenerate(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    fmt::print(stderr, "cutnode-verify: {}; see `cutnode-verify --help`\n",
               Printable(error.what()));
    return kBadInput;
  }
  if (const absl::Status status = LoadPluginRules(flags.plugins); !status.ok()) {
    fmt::print(stderr, "cutnode-verify: {}\n", std::string(status.message()));
    return kBadInput;
  }

  Exit worst = kProven;
  for (const std::string& path : flags.paths) worst = std::max(worst, VerifyFile(path, flags));
  if (std::fflush(stdout) == 0) return worst;
  std::perror("cutnode-verify: standard output");
  return kBadInput;
}

}  // namespace
}  // namespace cutnode::proof

int main(int argc, char** argv) {
  try {
    return cutnode::proof::Main(argc, argv);
  } catch (const std::exception& error) {  // Memory has run out, or the output is closed.
    std::fprintf(stderr, "cutnode-verify: %s\n", error.what());
    return cutnode::proof::kBadInput;
  }
}
