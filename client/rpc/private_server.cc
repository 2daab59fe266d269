#include "client/rpc/private_server.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/text/interrupted.h"

namespace cutnode::client {
namespace {

constexpr int kBadFlagsStatus = 2;
constexpr int kNoProgramStatus = 127;
constexpr int kSignalStatus = 128;  // Plus the signal, as in a shell.

// The server's other variables, such as its ports and credentials, are meant for a shared one.
constexpr std::string_view kInheritedSettings[] = {
    "CUTNODE_THREADS", "CUTNODE_TABLE", "CUTNODE_PLUGIN", "CUTNODE_BOOK", "CUTNODE_SYZYGY"};

absl::Status CannotStart(std::string_view why) {
  return absl::UnavailableError(fmt::format("cannot start a private server: {}", why));
}

std::string DescribeEnd(int status) {
  const char* const name = status > kSignalStatus ? sigabbrev_np(status - kSignalStatus) : nullptr;
  if (name == nullptr) return fmt::format("ended with status {}", status);
  return fmt::format("died of SIG{} ({})", name, sigdescr_np(status - kSignalStatus));
}

std::string PluginsOf(const std::vector<std::string>& flags) {
  std::string paths;
  for (size_t index = 1; index < flags.size(); ++index) {
    if (flags[index - 1] == "--plugin") paths += (paths.empty() ? "" : ", ") + flags[index];
  }
  const char* listed = std::getenv("CUTNODE_PLUGIN");  // NOLINT(concurrency-mt-unsafe): never set.
  return paths.empty() && listed != nullptr ? listed : paths;
}

absl::StatusOr<std::string> FindServer() {
  std::error_code error;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", error);
  std::string server = self.parent_path() / "cutnode-server";
  if (!error && access(server.c_str(), X_OK) == 0) return server;
  return CannotStart(fmt::format("there is no program {}; install it, or give --server", server));
}

// A socket's path has at most 107 bytes, and gRPC reads it as a URI.
bool SuitsSocket(std::string_view folder) {
  return folder.starts_with('/') && !folder.starts_with("//") && folder.size() <= 80 &&
         std::ranges::all_of(folder, [](char c) {
           return absl::ascii_isalnum(c) || c == '/' || c == '.' || c == '-' || c == '_';
         });
}

absl::StatusOr<std::string> MakeSocketFolder() {
  const char* preferred = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): never set.
  for (const char* parent : {preferred, "/tmp", "/dev/shm"}) {
    if (parent == nullptr || !SuitsSocket(parent)) continue;
    std::string folder = fmt::format("{}/cutnode-XXXXXX", parent);
    if (mkdtemp(folder.data()) != nullptr) return folder;
  }
  return CannotStart("there is no folder for its socket; set TMPDIR to one that can be written");
}

std::vector<char*> ServerEnvironment() {
  std::vector<char*> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view text = *variable;
    const std::string_view name = text.substr(0, text.find('='));
    if (!name.starts_with("CUTNODE_") || std::ranges::count(kInheritedSettings, name) > 0) {
      variables.push_back(*variable);
    }
  }
  variables.push_back(nullptr);
  return variables;
}

// All that the keeper needs, since it may not allocate: it is forked from a process with threads.
struct Launch {
  std::string folder;
  std::string socket;
  std::vector<char*> arguments;
  std::vector<char*> environment;
  int lifeline[2];
  int output[2];
};

[[noreturn]] void BecomeServer(const Launch& launch, pid_t keeper) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != keeper) _exit(EXIT_FAILURE);
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  dup2(launch.output[1], STDOUT_FILENO);
  execve(launch.arguments.front(), launch.arguments.data(), launch.environment.data());
  _exit(kNoProgramStatus);
}

// Exits with the server's status.
[[noreturn]] void BecomeKeeper(const Launch& launch) {
  setsid();
  prctl(PR_SET_NAME, "cutnode-keeper");
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, nullptr);
  close(launch.lifeline[1]);
  const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  dup2(nothing, STDIN_FILENO);
  dup2(nothing, STDOUT_FILENO);

  const pid_t keeper = getpid();
  const pid_t server = fork();
  if (server == 0) BecomeServer(launch, keeper);
  close(launch.output[1]);
  int status = 0;
  if (server > 0) {
    char byte = 0;
    while (read(launch.lifeline[0], &byte, 1) < 0 && errno == EINTR) continue;
    kill(server, SIGKILL);  // It has nothing to save, and nobody to answer.
    waitpid(server, &status, 0);
  }
  unlink(launch.socket.c_str());
  rmdir(launch.folder.c_str());
  _exit(WIFEXITED(status) ? WEXITSTATUS(status) : kSignalStatus + WTERMSIG(status));
}

}  // namespace

absl::StatusOr<std::unique_ptr<PrivateServer>> PrivateServer::Start(std::vector<std::string> flags,
                                                                    const std::stop_token& stop) {
  const absl::StatusOr<std::string> program = FindServer();
  if (!program.ok()) return program.status();
  const absl::StatusOr<std::string> folder = MakeSocketFolder();
  if (!folder.ok()) return folder.status();

  std::unique_ptr<PrivateServer> server(new PrivateServer);
  Launch launch{
      .folder = *folder, .socket = *folder + "/socket", .environment = ServerEnvironment()};
  server->address_ = "unix:" + launch.socket;
  server->plugins_ = PluginsOf(flags);
  flags.insert(flags.begin(), {*program, "--listen", server->address_});
  for (std::string& flag : flags) launch.arguments.push_back(flag.data());
  launch.arguments.push_back(nullptr);

  if (pipe2(launch.lifeline, O_CLOEXEC) == 0 && pipe2(launch.output, O_CLOEXEC) == 0) {
    server->keeper_ = fork();
  }
  if (server->keeper_ == 0) BecomeKeeper(launch);
  if (server->keeper_ < 0) {
    const std::string why = std::generic_category().message(errno);
    rmdir(folder->c_str());
    return CannotStart(why);
  }
  close(launch.lifeline[0]);
  close(launch.output[1]);
  server->lifeline_ = launch.lifeline[1];
  server->output_ = launch.output[0];

  if (server->AwaitListening(std::ranges::count(flags, "--http-listen") > 0, stop)) return server;
  const int status = server->Stop();
  if (stop.stop_requested()) return Interrupted();
  if (status == kBadFlagsStatus) {
    return absl::InvalidArgumentError("the private server refused its settings");
  }
  return CannotStart("it " + server->Explain(status));
}

// Its end closes its standard output, at about the time that it closes its socket.
absl::Status PrivateServer::HowItEnded() {
  constexpr int kPatienceMs = 250;
  const MutexLock lock(mutex_);
  pollfd hang_up{.fd = output_};
  if (end_.ok() && poll(&hang_up, 1, kPatienceMs) > 0) {
    end_ = absl::UnavailableError("the private server " + Explain(Stop()));
  }
  return end_;
}

std::string PrivateServer::Explain(int status) const {
  std::string text = DescribeEnd(status);
  if (status == kSignalStatus + SIGKILL) text += "; if memory ran out, try a smaller --table";
  if (plugins_.empty()) return text;
  return fmt::format("{}; it ran the plugin {}, which cutnode-server --check-plugin can check",
                     text, plugins_);
}

PrivateServer::~PrivateServer() {
  if (keeper_ > 0) Stop();
}

absl::Status PrivateServer::AwaitEnd(const std::stop_token& stop) {
  while (ReadLine(stop)) continue;
  return stop.stop_requested() ? Interrupted() : HowItEnded();
}

bool PrivateServer::AwaitListening(bool for_http, const std::stop_token& stop) {
  constexpr std::string_view kHttpLine = "http on ";
  while (const std::optional<std::string> line = ReadLine(stop)) {
    if (!for_http) return true;
    if (!line->starts_with(kHttpLine)) continue;
    http_address_ = line->substr(kHttpLine.size());
    return true;
  }
  return false;
}

std::optional<std::string> PrivateServer::ReadLine(const std::stop_token& stop) const {
  constexpr int kStopCheckMs = 50;
  pollfd output{.fd = output_, .events = POLLIN};
  for (std::string line; !stop.stop_requested();) {
    if (poll(&output, 1, kStopCheckMs) <= 0) continue;
    char byte = 0;
    if (read(output_, &byte, 1) != 1) break;
    if (byte == '\n') return line;
    line += byte;
  }
  return std::nullopt;
}

int PrivateServer::Stop() {
  close(lifeline_);
  int status = 0;
  while (waitpid(keeper_, &status, 0) < 0 && errno == EINTR) continue;
  keeper_ = -1;
  close(output_);
  return WEXITSTATUS(status);
}

}  // namespace cutnode::client
