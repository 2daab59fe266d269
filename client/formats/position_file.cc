#include "client/formats/position_file.h"

#include <fmt/core.h>

#include <ranges>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/formats/chess_file.h"
#include "client/formats/othello_file.h"
#include "client/text/tidy.h"

namespace cutnode::client {
namespace {

using std::chrono::milliseconds;

constexpr size_t kMaxLineBytes = size_t{64} << 10;
constexpr size_t kChunkLines = 256;
constexpr size_t kChunkBytes = size_t{1} << 20;

// How far, and on a pipe how patiently, to read ahead for a line that settles "7 2".
constexpr size_t kMaxLinesAhead = 100'000;
constexpr milliseconds kPatienceForEvidence(250);

std::string Family(std::string_view game) {
  return absl::AsciiStrToLower(std::string(game.substr(0, game.find(':'))));
}

size_t Bytes(const Line& line) { return line.text.ok() ? line.text->size() : 0; }

}  // namespace

bool HoldsOnePosition(std::string_view game, std::string_view path) {
  return Family(game) == "tree" && !absl::AsciiStrToLower(std::string(path)).ends_with(".jsonl");
}

std::vector<std::string> SplitMoves(std::string_view game, std::string_view list) {
  if (Family(game) != "tree") return SplitList(list);
  std::vector<std::string> moves;
  const char separator = list.find(',') == std::string_view::npos ? ' ' : ',';
  for (const auto word : std::views::split(list, separator)) {
    const std::string_view move = Trim({word.begin(), word.end()});
    if (!move.empty()) moves.emplace_back(move);
  }
  return moves;
}

absl::StatusOr<PositionFile> PositionFile::Open(std::string_view game, const std::string& path,
                                                std::stop_token stop) {
  absl::StatusOr<std::unique_ptr<LineReader>> reader = LineReader::Open(
      path, Family(game) == "tree" ? kMaxTreeTextBytes : kMaxLineBytes, std::move(stop));
  if (!reader.ok()) return reader.status();
  return PositionFile(*std::move(reader), Family(game));
}

PositionFile::PositionFile(std::unique_ptr<LineReader> reader, std::string_view family)
    : reader_(std::move(reader)),
      holds_json_(family == "tree"),
      has_short_lines_(family == "connect4") {
  if (family == "chess") games_ = std::make_unique<ChessFile>(kMaxLineBytes);
  if (family == "othello") games_ = std::make_unique<OthelloFile>(kMaxLineBytes);
}

std::vector<Line> PositionFile::NextChunk() {
  if (ahead_.empty() && !ReadPosition(LineReader::kForever)) return {};
  size_t bytes = 0;
  for (const Line& line : ahead_) bytes += Bytes(line);
  // A refused line is reported at once, since the rest of it may be endless.
  while (ahead_.size() < kChunkLines && bytes < kChunkBytes && ahead_.back().text.ok() &&
         ReadPosition(milliseconds(0))) {
    bytes += Bytes(ahead_.back());
  }

  std::vector<Line> chunk;
  for (bytes = 0; !ahead_.empty() && chunk.size() < kChunkLines; ahead_.pop_front()) {
    Line& line = ahead_.front();
    bytes += Bytes(line);
    if (bytes > kChunkBytes && !chunk.empty()) break;
    if (line.text.ok() && has_short_lines_) Settle(*line.text);
    chunk.push_back(std::move(line));
  }
  return chunk;
}

absl::Status PositionFile::status() const {
  if (!reader_->status().ok() || !empty_) return reader_->status();
  return absl::InvalidArgumentError(fmt::format("{} holds no position", name()));
}

bool PositionFile::ReadPosition(milliseconds patience) {
  while (std::optional<Line> line = NextLine(patience)) {
    if (line->text.ok()) {
      const std::string_view text = Trim(*line->text);
      line->text = holds_json_ ? std::string(text) : UnquoteCells(text);
      // A spreadsheet saves an empty row as its separators.
      if (line->text->find_first_not_of(" \t\v\f,;") == std::string::npos) continue;
      if (has_short_lines_) short_lines_.Observe(*line->text);
    }
    ahead_.push_back(*std::move(line));
    empty_ = false;
    return true;
  }
  return false;
}

std::optional<Line> PositionFile::NextLine(milliseconds patience) {
  return games_ ? games_->Next(*reader_, /*wait=*/patience.count() > 0) : reader_->Next(patience);
}

void PositionFile::Settle(std::string& text) {
  while (short_lines_.NeedsEvidence(text) && ahead_.size() < kMaxLinesAhead) {
    if (!ReadPosition(kPatienceForEvidence)) break;
  }
  text = short_lines_.Settle(std::move(text));
}

}  // namespace cutnode::client
