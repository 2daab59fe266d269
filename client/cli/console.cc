#include "client/cli/console.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <system_error>
#include <utility>

#include "client/rpc/retry.h"
#include "client/text/display.h"
#include "client/text/interrupted.h"
#include "common/utf8.h"

namespace cutnode::client {
namespace {

constexpr std::chrono::seconds kTimeBeforeAdvice{3};
constexpr std::chrono::seconds kNoteInterval{30};
constexpr std::chrono::milliseconds kRedrawInterval(200);
constexpr std::string_view kEraseLine = "\r\x1b[K";

std::mutex console_mutex;  // Also guards StatusLine::text_.
bool status_is_shown = false;

bool Write(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
         std::fflush(stream) == 0;
}

void EraseStatus() {
  if (std::exchange(status_is_shown, false)) Write(stderr, kEraseLine);
}

std::string_view Variable(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): never set.
  return value == nullptr ? "" : value;
}

// A line that wraps cannot be erased.
std::string FitTerminal(std::string line) {
  winsize size{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  const size_t columns = known ? size.ws_col : 80;
  if (line.size() >= columns) line.resize(columns - 1);
  while (!IsUtf8(line)) line.pop_back();
  return line;
}

}  // namespace

void Print(std::string_view text) {
  if (text.ends_with('\n')) text.remove_suffix(1);
  PrintVerbatim(Printable(text));
}

void PrintVerbatim(std::string_view line) {
  std::unique_lock lock(console_mutex);
  EraseStatus();
  if (Write(stdout, fmt::format("{}\n", line))) return;
  const std::string why = std::generic_category().message(errno);
  lock.unlock();
  Note("cannot write to standard output: " + why);
  _exit(static_cast<int>(ExitStatus::kBadInput));
}

bool IsTerminal(int stream) { return isatty(stream) != 0 && Variable("TERM") != "dumb"; }

bool WantsColour() { return IsTerminal(STDOUT_FILENO) && Variable("NO_COLOR").empty(); }

void Prompt(std::string_view text) {
  const std::lock_guard lock(console_mutex);
  if (isatty(STDIN_FILENO) != 0) Write(stderr, Printable(text));
}

void EndPrompt(bool answered) {
  const std::lock_guard lock(console_mutex);
  if (!answered && isatty(STDIN_FILENO) != 0) Write(stderr, "\n");
}

void Note(std::string_view message) {
  const std::lock_guard lock(console_mutex);
  EraseStatus();
  Write(stderr, fmt::format("cutnode: {}\n", Printable(message)));
}

ExitStatus Fail(const absl::Status& error) {
  if (error != Interrupted()) Note(std::string(error.message()));
  return ExitStatusOf(error);
}

StatusLine::StatusLine(std::string text, std::string advice)
    : text_(std::move(text)), advice_(std::move(advice)) {
  if (IsTerminal(STDERR_FILENO))
    ticker_ = std::jthread([this](const std::stop_token& done) { Tick(done); });
}

StatusLine::~StatusLine() {
  ticker_ = {};
  const std::lock_guard lock(console_mutex);
  EraseStatus();
}

void StatusLine::Set(std::string text) {
  const std::lock_guard lock(console_mutex);
  text_ = std::move(text);
}

void StatusLine::Tick(const std::stop_token& done) {
  while (SleepUntil(std::chrono::steady_clock::now() + kRedrawInterval, done)) {
    const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - start_;
    if (passed >= kTimeBeforeAdvice && !advice_.empty()) Note(std::exchange(advice_, ""));
    const std::lock_guard lock(console_mutex);
    if (text_.empty()) {
      EraseStatus();
      continue;
    }
    const std::string line = Printable(fmt::format("{:.1f} s  {}", passed.count(), text_));
    Write(stderr, fmt::format("{}{}", kEraseLine, FitTerminal(line)));
    status_is_shown = true;
  }
}

void LongProgress::operator()(std::string text) {
  const auto now = std::chrono::steady_clock::now();
  if (!IsTerminal(STDERR_FILENO) && now - noted_ >= kNoteInterval) {
    Note(text);
    noted_ = now;
  }
  line_.Set(std::move(text));
}

}  // namespace cutnode::client
