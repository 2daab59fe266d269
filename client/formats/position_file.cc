#include "client/formats/position_file.h"

#include <fmt/core.h>

#include <utility>

namespace cutnode::client {
namespace {

using std::chrono::milliseconds;

constexpr size_t kChunkLines = 256;
constexpr size_t kChunkBytes = size_t{1} << 20;

// How far, and on a pipe how patiently, to read ahead for a line that shows how to read another.
constexpr size_t kMaxLinesAhead = 100'000;
constexpr size_t kMaxBytesAhead = size_t{64} << 20;
constexpr milliseconds kPatienceForEvidence(250);

size_t Bytes(const Line& line) { return line.text.ok() ? line.text->size() : 0; }

}  // namespace

absl::StatusOr<PositionFile> PositionFile::Open(std::string_view game, const std::string& path,
                                                std::stop_token stop, const FileOptions& options) {
  PositionFile file;
  file.game_ = game;
  file.notify_ = [note = options.note, name = LineReader::NameOf(path)](
                     int64_t line, const std::string& message) {
    note(fmt::format("{}, line {}: {}", name, line, message));
  };
  Formats formats = FormatsOf(game, options.columns_from == 0U, file.notify_);
  absl::StatusOr<std::unique_ptr<LineReader>> reader =
      LineReader::Open(path, formats.max_line_bytes, std::move(stop));
  if (!reader.ok()) return reader.status();
  file.reader_ = *std::move(reader);
  file.chain_ = std::make_unique<Chain>(std::move(formats.splitters));
  file.may_be_wthor_ = formats.has_wthor;
  if (formats.columns) file.short_lines_.emplace();
  if (formats.columns && !options.columns_from) file.first_column_.emplace(*formats.columns);
  return file;
}

std::vector<Line> PositionFile::NextChunk() {
  if (!std::exchange(begun_, true)) Begin();
  if (ahead_.empty() && !ReadRecord(LineReader::kForever)) return {};
  // A refused line is reported at once, since the rest of it may be endless.
  while (ahead_.size() < kChunkLines && bytes_ahead_ < kChunkBytes && ahead_.back().text.ok() &&
         ReadRecord(milliseconds(0))) {
  }
  if (first_column_) CheckFirstColumn();

  std::vector<Line> chunk;
  for (size_t bytes = 0; !ahead_.empty() && chunk.size() < kChunkLines; ahead_.pop_front()) {
    Line& line = ahead_.front();
    bytes += Bytes(line);
    if (bytes > kChunkBytes && !chunk.empty()) break;
    bytes_ahead_ -= Bytes(line);
    if (line.text.ok() && short_lines_) Settle(*line.text);
    chunk.push_back(std::move(line));
  }
  return chunk;
}

absl::Status PositionFile::status() const {
  if (!reader_->status().ok() || !empty_) return reader_->status();
  return absl::InvalidArgumentError(fmt::format("{} holds no position", name()));
}

void PositionFile::Begin() {
  const std::string_view head = reader_->Head();
  if (absl::Status status = CheckFormat(game_, head); !status.ok()) return RefuseAll({1, status});
  if (may_be_wthor_ && WthorFile::Starts(head)) wthor_.emplace();
}

void PositionFile::RefuseAll(Line error) {
  ahead_ = {std::move(error)};
  bytes_ahead_ = 0;
  refused_ = true;
  empty_ = false;
}

bool PositionFile::ReadRecord(milliseconds patience) {
  if (refused_) return false;
  std::optional<Line> record = wthor_ ? wthor_->Next(*reader_) : chain_->Next(*reader_, patience);
  if (!record) return false;
  if (record->text.ok() && short_lines_) short_lines_->Observe(*record->text);
  if (record->text.ok() && first_column_) first_column_->Observe(record->number, *record->text);
  bytes_ahead_ += Bytes(*record);
  ahead_.push_back(*std::move(record));
  empty_ = false;
  return true;
}

// A line without column 0 reads as well from 0 as from 1, so all that has come is looked at before
// any is answered. One 0 may be a slip, but two are not.
void PositionFile::CheckFirstColumn() {
  while (!first_column_->has_last() && ahead_.size() < kMaxLinesAhead &&
         bytes_ahead_ < kMaxBytesAhead && ahead_.back().text.ok() && ReadRecord(milliseconds(0))) {
  }
  if (first_column_->has_last()) return first_column_.reset();
  if (first_column_->lines_with_zero() == 0) return;
  const std::string doubt = fmt::format(
      "line {} has a column 0 and no line has column {}, so the file may count its columns from 0",
      first_column_->first_with_zero(), first_column_->last());
  if (first_column_->lines_with_zero() > 1) {
    RefuseAll({first_column_->first_with_zero(),
               absl::InvalidArgumentError(
                   doubt + "; say which with --columns-from 0 or --columns-from 1")});
  } else {
    doubt_ = doubt + "; it is read from 1, unless you give --columns-from 0";
    notify_(first_column_->first_with_zero(), "warning: " + doubt_);
  }
  first_column_.reset();
}

void PositionFile::Settle(std::string& text) {
  while (short_lines_->NeedsEvidence(text) && ahead_.size() < kMaxLinesAhead &&
         bytes_ahead_ < kMaxBytesAhead) {
    if (!ReadRecord(kPatienceForEvidence)) break;
  }
  text = short_lines_->Settle(std::move(text));
}

}  // namespace cutnode::client
