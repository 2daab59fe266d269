#include "client/text/line_reader.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "client/text/interrupted.h"
#include "client/text/tidy.h"
#include "common/output_file.h"
#include "common/units.h"

namespace cutnode::client {
namespace {

constexpr std::chrono::milliseconds kStopCheckInterval(50);

absl::Status CannotRead(std::string_view name) {
  return absl::InvalidArgumentError(
      fmt::format("cannot read {}: {}", name, std::generic_category().message(errno)));
}

absl::Status TooLarge(std::string_view name, size_t max_bytes) {
  return absl::InvalidArgumentError(
      fmt::format("{} may have at most {}", name, FormatBytes(max_bytes)));
}

}  // namespace

absl::Status AtLine(std::string_view file, int64_t line, const absl::Status& error) {
  return {error.code(), fmt::format("{}, line {}: {}", file, line, std::string(error.message()))};
}

absl::StatusOr<std::unique_ptr<LineReader>> LineReader::Open(const std::string& path,
                                                             size_t max_line_bytes,
                                                             std::stop_token stop) {
  std::string name = NameOf(path);
  const int descriptor = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                     : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return CannotRead(name);
  ProtectInput(path);
  return std::unique_ptr<LineReader>(
      new LineReader(descriptor, std::move(name), max_line_bytes, std::move(stop)));
}

LineReader::LineReader(int descriptor, std::string name, size_t max_line_bytes,
                       std::stop_token stop)
    : descriptor_(descriptor),
      name_(std::move(name)),
      max_line_bytes_(max_line_bytes),
      stop_(std::move(stop)) {}

LineReader::~LineReader() { close(descriptor_); }

std::optional<Line> LineReader::Next(std::chrono::milliseconds patience) {
  std::optional<Line> line = NextRaw(patience);
  if (line && line->text.ok()) line->text = Tidy(*line->text);
  return line;
}

std::optional<Line> LineReader::NextRaw(std::chrono::milliseconds patience) {
  while (true) {
    if (std::optional<Line> line = TakeLine()) return line;
    if (bytes_.empty()) {
      if (ended_ || !AwaitInput(patience)) return std::nullopt;
      ReadSome();
    }
    Decode();
  }
}

std::string_view LineReader::Head() {
  constexpr size_t kHeadBytes = 4096;
  while (bytes_.empty() && !ended_ && AwaitInput(kForever)) ReadSome();
  return std::string_view(bytes_).substr(0, kHeadBytes);
}

std::string LineReader::TakeBytes(size_t count) {
  while (bytes_.size() < count && !ended_ && AwaitInput(kForever)) ReadSome();
  std::string taken = bytes_.substr(0, count);
  bytes_.erase(0, count);
  return taken;
}

std::optional<Line> LineReader::TakeLine() {
  while (line_start_ < text_.size()) {
    if (std::exchange(after_return_, false) && text_[line_start_] == '\n') {
      scanned_ = ++line_start_;
      continue;
    }
    const auto is_line_end = [](char c) { return c == '\n' || c == '\r'; };
    scanned_ = std::find_if(text_.begin() + scanned_, text_.end(), is_line_end) - text_.begin();
    const std::string_view line(text_.data() + line_start_, scanned_ - line_start_);
    const bool complete = scanned_ < text_.size();
    const bool too_long = line.size() > max_line_bytes_;
    if (!complete && !ended_ && !too_long && !skipping_) break;

    if (complete) after_return_ = text_[scanned_++] == '\r';
    line_start_ = scanned_;
    if (std::exchange(skipping_, !complete)) continue;
    if (!too_long) return Line{++lines_, std::string(line)};
    return Line{++lines_, absl::InvalidArgumentError(fmt::format("a line may have at most {}",
                                                                 FormatBytes(max_line_bytes_)))};
  }
  return std::nullopt;
}

bool LineReader::AwaitInput(std::chrono::milliseconds patience) {
  pollfd input{.fd = descriptor_, .events = POLLIN};
  for (; patience.count() >= 0 && !stop_.stop_requested(); patience -= kStopCheckInterval) {
    const auto wait = static_cast<int>(std::min(patience, kStopCheckInterval).count());
    if (poll(&input, 1, wait) > 0) return true;
  }
  return false;
}

void LineReader::ReadSome() {
  char bytes[1 << 16];
  const ssize_t count = read(descriptor_, bytes, sizeof bytes);
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return;
  ended_ = count <= 0;
  if (count < 0) {
    status_ = CannotRead(name_);
    line_start_ = text_.size();  // Half a line could be another position.
    return;
  }
  bytes_.append(bytes, count);
}

void LineReader::Decode() {
  if (!status_.ok() || (bytes_.empty() && !ended_)) return;
  text_.erase(0, line_start_);
  scanned_ -= std::exchange(line_start_, 0);
  decoder_.Decode(std::exchange(bytes_, ""), text_);
}

absl::StatusOr<std::string> ReadText(const std::string& path, size_t max_bytes,
                                     std::stop_token stop) {
  absl::StatusOr<std::unique_ptr<LineReader>> opened = LineReader::Open(path, max_bytes, stop);
  if (!opened.ok()) return opened.status();
  LineReader& reader = **opened;
  std::error_code no_size;
  if (std::filesystem::file_size(path, no_size) > max_bytes && !no_size) {
    return TooLarge(reader.name(), max_bytes);
  }
  std::string text;
  while (std::optional<Line> line = reader.Next()) {
    if (!line->text.ok()) return AtLine(reader.name(), line->number, line->text.status());
    if (line->number == 1) {
      text = *std::move(line->text);
    } else {
      text.append("\n").append(*line->text);
    }
    if (text.size() > max_bytes) return TooLarge(reader.name(), max_bytes);
  }
  if (stop.stop_requested()) return Interrupted();
  if (!reader.status().ok()) return reader.status();
  text.erase(text.find_last_not_of(" \t\n") + 1);
  return text;
}

}  // namespace cutnode::client
