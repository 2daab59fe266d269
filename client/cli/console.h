// All that the client writes, and its exit status. Thread-safe.
#pragma once

#include <chrono>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>

#include "absl/status/status.h"

namespace cutnode::client {

// Where several apply, the greatest counts.
enum class ExitStatus {
  kDone = 0,
  kCheckFailed = 1,
  kBadInput = 2,
  kNoService = 3,
  kInterrupted = 130,
};

inline ExitStatus ExitStatusOf(const absl::Status& status) {
  if (status.ok()) return ExitStatus::kDone;
  return absl::IsInvalidArgument(status) ? ExitStatus::kBadInput : ExitStatus::kNoService;
}

// Writes lines for people to standard output, at once and with control characters escaped. If
// they cannot be written, says so and ends the process.
void Print(std::string_view text);
// Likewise, for a line that is safe as it stands, such as JSON.
void PrintVerbatim(std::string_view line);

// Whether `stream` is a terminal that understands escape codes.
bool IsTerminal(int stream);
// Whether standard output is one, and NO_COLOR does not forbid it.
bool WantsColour();

// Asks for a line of standard input, if that is a terminal. One that was not `answered` is ended.
void Prompt(std::string_view text);
void EndPrompt(bool answered);

// Writes "cutnode: " and `message` to standard error.
void Note(std::string_view message);
// Notes an error, unless it is only the echo of Ctrl-C.
ExitStatus Fail(const absl::Status& error);

// While it lives, the last line of the terminal shows the time that has passed and a text. Shows
// nothing if standard error is no terminal, or for work that is over in a moment. One at a time.
class StatusLine {
 public:
  // `advice`, if any, is printed once the work has taken some seconds.
  explicit StatusLine(std::string text, std::string advice = "");
  ~StatusLine();

  // An empty text hides the line.
  void Set(std::string text);

 private:
  void Tick(const std::stop_token& done);

  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string text_;
  std::string advice_;
  std::jthread ticker_;
};

// For work of many minutes: a status line, or with no terminal a note twice a minute.
class LongProgress {
 public:
  // One call at a time.
  void operator()(std::string text);

 private:
  StatusLine line_{""};
  std::chrono::steady_clock::time_point noted_ = std::chrono::steady_clock::now();
};

}  // namespace cutnode::client
