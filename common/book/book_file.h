// The file format of books, which the client writes and the server reads: see docs/books.md.
// It knows no rules. A key is whatever bytes the game gives a position.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace cutnode::book {

inline constexpr size_t kMaxFileBytes = size_t{1} << 30;
inline constexpr size_t kMaxKeyBytes = 4096;

// Proven, for the side to move. Either side's value fits in 32 bits and a sign.
struct Range {
  static constexpr int64_t kWidest = int64_t{1} << 31;

  bool exact() const { return lower == upper; }
  bool operator==(const Range&) const = default;

  int64_t lower = -kWidest;
  int64_t upper = kWidest;
};

struct Header {
  std::string game;        // With its board.
  std::string position;    // The root, from which every entry is reached through other entries.
  uint32_t plies = 0;      // Every unfinished position up to so many moves from the root is exact.
  uint32_t max_plies = 0;  // No entry is more moves from the root.

  bool operator==(const Header&) const = default;
};

// There is at least one entry, and all keys have one length.
std::string Write(const Header& header, const std::map<std::string, Range>& entries);

// CRC-32, as in gzip.
uint32_t Checksum(std::string_view bytes);

// A view of a file's bytes, which must outlive it. Thread-safe.
class File {
 public:
  // Checks every byte. An error is InvalidArgument, and says what is wrong with the file.
  static absl::StatusOr<File> Open(std::string_view bytes);
  // Reads the header alone, for a file that is known to pass Open.
  static absl::StatusOr<File> OpenTrusted(std::string_view bytes);

  const Header& header() const { return header_; }
  size_t size() const { return size_; }

  std::optional<Range> Find(std::string_view key) const;
  // In the order of the keys.
  void ForEach(absl::FunctionRef<void(const std::string& key, Range range)> visit) const;

 private:
  size_t blocks() const;
  size_t OffsetOf(size_t block) const;
  absl::Status CheckEntries() const;

  Header header_;
  size_t key_bytes_ = 0;
  size_t size_ = 0;
  std::string_view index_;
  std::string_view entries_;
};

// The bytes of a file. An error is InvalidArgument, and does not name the path.
absl::StatusOr<std::string> ReadBytes(const std::string& path);

}  // namespace cutnode::book
