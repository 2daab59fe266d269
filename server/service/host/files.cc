#include "service/host/files.h"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "absl/strings/escaping.h"

namespace cutnode::service {

absl::StatusOr<std::string> ReadSmallFile(const std::string& path) {
  constexpr size_t kMostBytes = size_t{1} << 20;
  const auto failure = [&](const std::string& cause) {
    return absl::FailedPreconditionError(
        fmt::format("cannot read \"{}\": {}", absl::Utf8SafeCHexEscape(path), cause));
  };
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) return failure(std::generic_category().message(errno));
  std::string text;
  std::array<char, 4096> block{};
  while (std::feof(file.get()) == 0) {
    text.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (std::ferror(file.get()) != 0) return failure(std::generic_category().message(errno));
    if (text.size() > kMostBytes) return failure("it is larger than 1MiB");
  }
  return text;
}

}  // namespace cutnode::service
