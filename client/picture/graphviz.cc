#include "client/picture/graphviz.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <filesystem>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/status/statusor.h"
#include "absl/strings/ascii.h"
#include "common/output_file.h"

namespace cutnode::client {
namespace {

absl::Status DotError(std::string_view what) {
  return absl::InvalidArgumentError(fmt::format("Graphviz's dot {}, or ask for a .dot file", what));
}

absl::Status CannotRunDot(int error) {
  if (error == ENOENT) return DotError("is not on the PATH; install the package graphviz");
  return DotError(
      fmt::format("cannot be run: {}; mend that", std::generic_category().message(error)));
}

// The program's errors go to this one's standard error.
absl::Status RunDot(std::string option, int input, int output) {
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, output, STDOUT_FILENO);
  posix_spawnattr_t signals;
  posix_spawnattr_init(&signals);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&signals, &none);  // The client blocks Ctrl-C, and dot should not.
  posix_spawnattr_setflags(&signals, POSIX_SPAWN_SETSIGMASK);

  std::string name = "dot";
  char* const arguments[] = {name.data(), option.data(), nullptr};
  pid_t dot = 0;
  const int error = posix_spawnp(&dot, name.c_str(), &streams, &signals, arguments, environ);
  posix_spawn_file_actions_destroy(&streams);
  posix_spawnattr_destroy(&signals);
  if (error != 0) return CannotRunDot(error);
  int status = 0;
  while (waitpid(dot, &status, 0) < 0 && errno == EINTR) continue;
  return status == 0 ? absl::OkStatus() : DotError("failed; check its installation");
}

// Files in memory stand for both streams, so neither program waits for the other.
absl::StatusOr<std::string> Render(const std::string& path, std::string_view dot) {
  const std::string ending =
      absl::AsciiStrToLower(std::filesystem::path(path).extension().string());
  if (ending == ".dot") return std::string(dot);
  if (ending != ".svg" && ending != ".png") {
    return absl::InvalidArgumentError(fmt::format("\"{}\" must end in .svg, .png or .dot", path));
  }
  const int input = memfd_create("dot", MFD_CLOEXEC);
  const int output = memfd_create("picture", MFD_CLOEXEC);
  const absl::Cleanup close_both = [&] {
    close(input);
    close(output);
  };
  if (output < 0 || pwrite(input, dot.data(), dot.size(), 0) != std::ssize(dot)) {
    return CannotRunDot(errno);
  }
  if (absl::Status run = RunDot("-T" + ending.substr(1), input, output); !run.ok()) return run;
  std::string picture(lseek(output, 0, SEEK_END), '\0');
  if (pread(output, picture.data(), picture.size(), 0) < 0) return CannotRunDot(errno);
  return picture;
}

}  // namespace

absl::Status CheckPicture(const std::string& path) {
  const absl::Status drawn = Render(path, "digraph {}").status();
  return drawn.ok() ? CheckWritable(path) : drawn;
}

absl::Status WritePicture(const std::string& path, std::string_view dot) {
  const absl::StatusOr<std::string> picture = Render(path, dot);
  return picture.ok() ? WriteFile(path, *picture) : picture.status();
}

}  // namespace cutnode::client
