#include "common/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <filesystem>
#include <optional>
#include <random>
#include <set>
#include <system_error>
#include <utility>

#include "common/mutex.h"

namespace cutnode {
namespace {

namespace fs = std::filesystem;

using FileInfo = struct stat;

Mutex inputs_mutex;
std::set<std::pair<dev_t, ino_t>> inputs ABSL_GUARDED_BY(inputs_mutex);

std::optional<FileInfo> InfoOf(const std::string& path) {
  FileInfo info{};
  return stat(path.c_str(), &info) == 0 ? std::optional(info) : std::nullopt;
}

// Whether a new file in its place would not reach its reader, as with a pipe or /dev/stdout.
bool IsStream(const FileInfo& file) {
  FileInfo output{};
  return !S_ISREG(file.st_mode) || (fstat(STDOUT_FILENO, &output) == 0 &&
                                    output.st_dev == file.st_dev && output.st_ino == file.st_ino);
}

// Follows links, even to a file that is not there yet.
fs::path TargetOf(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

absl::Status CannotWrite(const std::string& path, std::string_view why) {
  return absl::InvalidArgumentError(fmt::format("cannot write {}: {}", path, why));
}

absl::Status CannotWrite(const std::string& path, int error) {
  return CannotWrite(path, std::generic_category().message(error));
}

// Returns 0 or the cause of the failure.
int WriteAndClose(int file, std::string_view bytes, bool sync) {
  int error = 0;
  while (error == 0 && !bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && sync && fsync(file) != 0) error = errno;
  return close(file) != 0 && error == 0 ? errno : error;
}

int Replace(const fs::path& target, const std::optional<FileInfo>& old, std::string_view bytes) {
  const fs::path draft =
      target.parent_path() / fmt::format(".cutnode-{:08x}", std::random_device()());
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
  if (file < 0) return errno;
  if (old) {
    // Only root may keep another's file theirs, but a member may keep its group.
    [[maybe_unused]] const bool kept =
        fchown(file, old->st_uid, old->st_gid) == 0 || fchown(file, -1, old->st_gid) == 0;
    fchmod(file, old->st_mode & ALLPERMS);
  }
  // An old file must not give way to one that a power cut could leave empty.
  int error = WriteAndClose(file, bytes, /*sync=*/old.has_value());
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  return error;
}

}  // namespace

void ProtectInput(const std::string& path) {
  FileInfo info{};
  const int failed = path == "-" ? fstat(STDIN_FILENO, &info) : stat(path.c_str(), &info);
  if (failed != 0 || !S_ISREG(info.st_mode)) return;
  const MutexLock lock(inputs_mutex);
  inputs.emplace(info.st_dev, info.st_ino);
}

absl::Status CheckWritable(const std::string& path) {
  const std::optional<FileInfo> old = InfoOf(path);
  if (!old && errno != ENOENT) return CannotWrite(path, errno);
  if (old) {
    if (S_ISDIR(old->st_mode)) return CannotWrite(path, EISDIR);
    if (const MutexLock lock(inputs_mutex); inputs.contains({old->st_dev, old->st_ino})) {
      return CannotWrite(path, "it is an input of this command; name another file");
    }
    if (access(path.c_str(), W_OK) != 0) return CannotWrite(path, errno);
    if (IsStream(*old)) return absl::OkStatus();
  }
  const fs::path folder = TargetOf(path).parent_path() / ".";
  if (access(folder.c_str(), W_OK) == 0) return absl::OkStatus();
  return old ? CannotWrite(path, "its folder cannot be written, so it cannot be replaced safely")
             : CannotWrite(path, errno);
}

absl::Status WriteFile(const std::string& path, std::string_view bytes) {
  if (absl::Status status = CheckWritable(path); !status.ok()) return status;
  std::signal(SIGXFSZ, SIG_IGN);  // Past `ulimit -f`, fail and clean up rather than die.
  const std::optional<FileInfo> old = InfoOf(path);
  int error = 0;
  if (old && IsStream(*old)) {
    const int stream = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    error = stream < 0 ? errno : WriteAndClose(stream, bytes, /*sync=*/false);
  } else {
    error = Replace(TargetOf(path), old, bytes);
  }
  return error == 0 ? absl::OkStatus() : CannotWrite(path, error);
}

absl::Status MakeFolder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (!error && access(path.c_str(), W_OK | X_OK) != 0) error = {errno, std::generic_category()};
  if (!error) return absl::OkStatus();
  return absl::InvalidArgumentError(
      fmt::format("cannot use the folder {}: {}", path, error.message()));
}

}  // namespace cutnode
