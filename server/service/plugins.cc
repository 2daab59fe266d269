#include "service/plugins.h"

#include <fmt/core.h>
#include <sys/time.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "engine/catalog.h"
#include "games/plugin/audit/conformance.h"
#include "games/plugin/registry.h"
#include "games/quote.h"

namespace cutnode::service {
namespace {

// While one lives, a crash, or too long without a step, is laid at the plugin's door.
class Watchdog {
 public:
  Watchdog() {
    struct sigaction action = {};
    action.sa_handler = Bark;
    for (size_t index = 0; index < kSignals.size(); ++index) {
      sigaction(kSignals[index], &action, &before_[index]);
    }
  }
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog() {
    Wind(0);
    for (size_t index = 0; index < kSignals.size(); ++index) {
      sigaction(kSignals[index], &before_[index], nullptr);
    }
  }

  static void Reach(std::string_view place) {
    place_length = place.copy(last_place.data(), last_place.size());
    Wind(kPatienceSeconds);
  }

 private:
  static constexpr std::array kSignals = {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGVTALRM};
  static constexpr int kPatienceSeconds = 5;  // Of CPU time, so that a busy machine is no fault.

  static void Wind(int seconds) {
    const itimerval timer{.it_value = {.tv_sec = seconds}};
    setitimer(ITIMER_VIRTUAL, &timer, nullptr);
  }

  static void Bark(int signal) {
    for (const std::string_view text :
         {std::string_view("cutnode-server: the plugin "),
          std::string_view(signal == SIGVTALRM ? "does not return: " : "crashed: "),
          std::string_view(last_place.data(), place_length), std::string_view("\n")}) {
      if (write(STDERR_FILENO, text.data(), text.size()) < 0) break;
    }
    _exit(EXIT_FAILURE);
  }

  static inline std::array<char, 4096> last_place;
  static inline size_t place_length = 0;
  std::array<struct sigaction, kSignals.size()> before_{};
};

absl::StatusOr<std::vector<plugin::Report>> AddAndCheck(const cutnode_game* exported,
                                                        const plugin::Effort& effort) {
  const absl::StatusOr<const plugin::Plugin*> added = AddPlugin(exported);
  if (!added.ok()) return added.status();
  const Watchdog watchdog;
  return plugin::CheckConformance((*added)->game(), effort, Watchdog::Reach);
}

}  // namespace

absl::Status LoadPlugins(const std::vector<std::string>& paths) {
  return plugin::LoadEach(paths, [](const cutnode_game* exported) {
    const auto reports = AddAndCheck(exported, plugin::kStartUpEffort);
    if (!reports.ok() || reports->front().faults.empty()) return reports.status();
    return absl::InvalidArgumentError(reports->front().faults.front() +
                                      " (cutnode-server --check-plugin checks it in full)");
  });
}

absl::StatusOr<bool> CheckPlugin(const std::string& path) {
  const absl::StatusOr<const cutnode_game*> exported = plugin::LoadLibrary(path);
  const auto reports =
      exported.ok() ? AddAndCheck(*exported, plugin::kFullEffort) : exported.status();
  if (!reports.ok()) return Prefixed("--check-plugin " + Printable(path), reports.status());
  bool sound = true;
  for (const auto& [variant, games, states, faults] : *reports) {
    for (const std::string& fault : faults) fmt::print("{}\n", fault);
    if (faults.empty()) {
      fmt::print("{}: no fault in {} states of {} random games\n", variant, states, games);
    }
    sound &= faults.empty();
  }
  return sound;
}

}  // namespace cutnode::service
