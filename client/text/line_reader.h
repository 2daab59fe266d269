// The one place where the client reads a file.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "common/decoder.h"

namespace cutnode::client {

struct Line {
  int64_t number = 1;
  absl::StatusOr<std::string> text;  // InvalidArgument if this line alone cannot be read.
};

// `error` with its place before its message.
absl::Status AtLine(std::string_view file, int64_t line, const absl::Status& error);

// Reads a file, pipe or terminal a line at a time, decoded and tidied. A line ends with LF, CRLF
// or CR. All errors are InvalidArgument.
class LineReader {
 public:
  static constexpr std::chrono::milliseconds kForever = std::chrono::hours(24 * 365 * 100);

  // "-" is standard input. Once `stop` is requested, no call waits for input.
  static absl::StatusOr<std::unique_ptr<LineReader>> Open(const std::string& path,
                                                          size_t max_line_bytes,
                                                          std::stop_token stop);
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  ~LineReader();

  // Nothing at the end of the file, or if no input comes within `patience`.
  std::optional<Line> Next(std::chrono::milliseconds patience = kForever);
  // Likewise, but not tidied: for a format with comments of its own. It need not be UTF-8.
  std::optional<Line> NextRaw(std::chrono::milliseconds patience);

  // The file's first bytes as they are: as many as have come, once some have. Only before any line.
  std::string_view Head();
  // For a binary file, in place of lines. Fewer bytes only at its end, or once stopped.
  std::string TakeBytes(size_t count);

  // Whether the end of the file has been met.
  bool ended() const { return ended_; }
  // Whether the file itself could be read so far.
  const absl::Status& status() const { return status_; }
  // The file's name, for messages.
  const std::string& name() const { return name_; }
  static std::string NameOf(const std::string& path) {
    return path == "-" ? "standard input" : path;
  }

 private:
  LineReader(int descriptor, std::string name, size_t max_line_bytes, std::stop_token stop);

  std::optional<Line> TakeLine();
  bool AwaitInput(std::chrono::milliseconds patience);
  void ReadSome();
  void Decode();

  const int descriptor_;
  const std::string name_;
  const size_t max_line_bytes_;
  const std::stop_token stop_;
  Decoder decoder_;
  std::string bytes_;  // Read, and not yet decoded.
  std::string text_;
  size_t line_start_ = 0;
  size_t scanned_ = 0;  // There is no line end in text_ between line_start_ and here.
  int64_t lines_ = 0;
  bool after_return_ = false;
  bool skipping_ = false;  // The rest of a line that was refused for its length.
  bool ended_ = false;
  absl::Status status_;
};

// All of a file's tidied lines, each in its place, but for blank ones at the end.
absl::StatusOr<std::string> ReadText(const std::string& path, size_t max_bytes,
                                     std::stop_token stop = {});

}  // namespace cutnode::client
