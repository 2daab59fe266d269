// What an unfinished build has learned, kept in a file as it comes so that a kill loses nothing.
//
// The file is text. Its first line names the book. Each other line has a key in hex, a value, the
// nodes that it took, and the line's CRC-32. The value is "-" if the position took too long.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "cutnode/v1/position.pb.h"

namespace cutnode::client {

class Journal {
 public:
  struct Record {
    std::optional<int64_t> value;  // For the side to move.
    uint64_t nodes = 0;
  };
  using Records = absl::flat_hash_map<std::string, Record>;

  // Makes the file, or reads it into `records`. One of another book, or one that another build is
  // using, is refused and left as it is. A damaged line is passed over, and so is solved again.
  static absl::StatusOr<std::unique_ptr<Journal>> Open(const std::string& path,
                                                       const v1::Position& root, Records& records);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  // Thread-safe.
  absl::Status Append(const std::string& key, const Record& record);
  // Only once all that was written beside it, such as the book, is safely on the disk.
  void Remove();

 private:
  Journal(std::string path, int descriptor) : path_(std::move(path)), descriptor_(descriptor) {}

  absl::Status Write(const std::string& text) const;

  const std::string path_;
  const int descriptor_;
};

}  // namespace cutnode::client
