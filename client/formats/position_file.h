#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/column_lines.h"
#include "client/formats/formats.h"
#include "client/formats/wthor.h"
#include "client/text/line_reader.h"

namespace cutnode::client {

struct FileOptions {
  std::optional<uint32_t> columns_from;  // If the user has said it.
  // Takes what the user should know of lines that give no record, with the file's name and the
  // line.
  std::function<void(std::string_view)> note = [](std::string_view /*message*/) {};
};

// The records of a file in any of its game's formats: one position or game each.
class PositionFile {
 public:
  static absl::StatusOr<PositionFile> Open(std::string_view game, const std::string& path,
                                           std::stop_token stop, const FileOptions& options = {});

  // Waits for one record, and adds those that follow without waiting, up to the size of a batch.
  // Empty at the end of the file, or once stopped. A file that cannot be read at all gives one
  // error.
  std::vector<Line> NextChunk();

  // After the last chunk: whether the file was read to its end, and had a position.
  absl::Status status() const;
  const std::string& name() const { return reader_->name(); }
  // A warning that holds for every record from now on, or nothing.
  const std::string& doubt() const { return doubt_; }

 private:
  PositionFile() = default;

  void Begin();
  void RefuseAll(Line error);
  bool ReadRecord(std::chrono::milliseconds patience);
  void CheckFirstColumn();
  void Settle(std::string& text);

  std::string game_;
  Notify notify_;
  std::unique_ptr<LineReader> reader_;
  std::unique_ptr<Chain> chain_;
  bool may_be_wthor_ = false;
  std::optional<WthorFile> wthor_;
  std::optional<ShortLines> short_lines_;
  std::optional<FirstColumn> first_column_;  // While it is in question.
  std::string doubt_;

  std::deque<Line> ahead_;
  size_t bytes_ahead_ = 0;
  bool begun_ = false;
  bool refused_ = false;
  bool empty_ = true;
};

}  // namespace cutnode::client
