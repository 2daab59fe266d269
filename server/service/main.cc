#include <fmt/core.h>
#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>
#include <stop_token>
#include <string>
#include <thread>

#include "common/openssl.h"
#include "engine/books.h"
#include "engine/engine.h"
#include "games/quote.h"
#include "service/plugins.h"
#include "service/server.h"

namespace cutnode::service {
namespace {

constexpr int kFailed = 1;
constexpr int kBadFlags = 2;

int Fail(int exit_status, const std::string& message) {
  std::fputs(fmt::format("cutnode-server: {}\n", Printable(message)).c_str(), stderr);
  return exit_status;
}

// Comes before any other thread, so that all inherit it.
sigset_t HoldBackStopSignals() {
  std::signal(SIGPIPE, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  struct sigaction hang_up = {};
  sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);  // As under nohup.
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

// NOLINTBEGIN(concurrency-mt-unsafe): there is only one thread yet.
void ConfigureMemory(const Capacity& capacity) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
  // A fixed threshold returns a large tree's memory to the system as soon as it is freed.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  // Each further arena maps 64 MiB.
  if (capacity.address_space) mallopt(M_ARENA_MAX, 1);
}
// NOLINTEND(concurrency-mt-unsafe)

// Drains the server. A further signal skips the rest of the delay. A thread cannot be taken from a
// plugin that loops, so if calls outlast the delay for long, this ends the process around them.
void DrainOrExit(Server& server, const sigset_t& signals, std::chrono::nanoseconds delay) {
  static constexpr std::chrono::seconds kPatience{5};
  std::stop_source hurry;
  const std::jthread watchdog([&, start = Clock::now()](const std::stop_token& drained) {
    const timespec poll_interval{.tv_nsec = 10'000'000};
    while (Clock::now() - start - kPatience < delay) {
      if (drained.stop_requested()) return;
      if (sigtimedwait(&signals, nullptr, &poll_interval) > 0 && hurry.request_stop()) {
        delay = std::min(delay, Clock::now() - start);
      }
    }
    Log(LogLevel::kError, "stopped", {{"message", "a stuck thread was left behind"}});
    FlushLog();
    _exit(kFailed);
  });
  server.Drain(hurry.get_token());
}

int Serve(const Settings& settings) {
  const sigset_t stop_signals = HoldBackStopSignals();
  const Capacity capacity = Capacity::Detect();
  ConfigureMemory(capacity);
  if (const absl::Status status = LoadPlugins(settings.plugins); !status.ok()) {
    return Fail(kBadFlags, std::string(status.message()));
  }
  if (settings.syzygy) {
    const absl::Status status = Engine::UseSyzygy(*settings.syzygy);
    if (!status.ok()) return Fail(kBadFlags, "--syzygy: " + std::string(status.message()));
  }
  absl::StatusOr<book::Library> books = LoadBooks(settings.books);
  if (!books.ok()) return Fail(kBadFlags, std::string(books.status().message()));
  absl::StatusOr<std::unique_ptr<Server>> server =
      Server::Start(settings, capacity, *std::move(books));
  if (!server.ok()) return Fail(kFailed, std::string(server.status().message()));

  std::string ready = fmt::format("listening on {}\n", (*server)->address().ToString());
  if (const auto& metrics = (*server)->metrics_address()) {
    ready += fmt::format("metrics on {}\n", metrics->ToString());
  }
  if (const auto& http = (*server)->http_address()) {
    ready += fmt::format("http on {}\n", http->ToString());
  }
  std::fputs(ready.c_str(), stdout);
  std::fflush(stdout);

  int signal = 0;
  sigwait(&stop_signals, &signal);
  DrainOrExit(**server, stop_signals, settings.drain_delay);
  server->reset();
  Log(LogLevel::kInfo, "stopped");
  FlushLog();
  return 0;
}

int Check(const std::string& plugin) {
  const absl::StatusOr<bool> sound = CheckPlugin(plugin);
  if (!sound.ok()) return Fail(kBadFlags, std::string(sound.status().message()));
  return *sound ? 0 : kFailed;
}

int Main(int argc, char** argv) {
  KeepOpenSslAtExit();
  const absl::StatusOr<std::optional<Settings>> settings = ReadFlags(argc, argv);
  if (!settings.ok()) return Fail(kBadFlags, std::string(settings.status().message()));
  if (!*settings) return 0;
  try {
    const std::optional<std::string>& plugin = (*settings)->plugin_to_check;
    return plugin ? Check(*plugin) : Serve(**settings);
  } catch (const std::exception& error) {
    return Fail(kFailed, fmt::format("the system refused threads or memory: {}", error.what()));
  }
}

}  // namespace
}  // namespace cutnode::service

int main(int argc, char** argv) { return cutnode::service::Main(argc, argv); }
