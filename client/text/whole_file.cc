#include "client/text/whole_file.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <random>
#include <system_error>

#include "client/text/output_file.h"

namespace cutnode::client {
namespace {

namespace fs = std::filesystem;

std::error_code LastError() { return {errno, std::generic_category()}; }

absl::Status Refusal(std::string_view action, const std::string& path, std::error_code error) {
  if (!error) return absl::OkStatus();
  return absl::InvalidArgumentError(fmt::format("cannot {} {}: {}", action, path, error.message()));
}

}  // namespace

absl::Status ReplaceFile(const std::string& path, std::string_view bytes) {
  std::error_code error;
  if (fs::is_other(path, error)) return WriteFile(path, bytes);
  const fs::path target = fs::weakly_canonical(path, error);
  if (error) return Refusal("write", path, error);

  const fs::path draft =
      target.parent_path() / fmt::format(".cutnode-{:08x}", std::random_device()());
  std::FILE* file = std::fopen(draft.c_str(), "wbxe");
  if (file == nullptr) return Refusal("write", path, LastError());
  if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size()) error = LastError();
  if (std::fclose(file) != 0 && !error) error = LastError();
  if (!error) fs::rename(draft, target, error);
  if (error) unlink(draft.c_str());
  return Refusal("write", path, error);
}

absl::Status MakeFolder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (!error && access(path.c_str(), W_OK | X_OK) != 0) error = LastError();
  return Refusal("use the folder", path, error);
}

}  // namespace cutnode::client
