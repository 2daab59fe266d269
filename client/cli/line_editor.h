#pragma once

#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "client/text/line_reader.h"

struct editline;
struct history;

namespace cutnode::client {

// The lines that someone types at standard input. At a terminal they can be edited, and the arrow
// keys bring back earlier ones.
class LineEditor {
 public:
  // Once `stop` is requested, no call waits for input.
  static absl::StatusOr<std::unique_ptr<LineEditor>> Open(const std::stop_token& stop);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor();

  // A tidied line. Nothing at the end of the input, or once stopped. Only a terminal is prompted.
  std::optional<Line> Ask(const std::string& prompt);
  // Likewise, but a program at a pipe is not waited for: it may think the conversation over.
  std::optional<Line> Offer(const std::string& prompt);

  const absl::Status& status() const { return reader_->status(); }

 private:
  explicit LineEditor(std::unique_ptr<LineReader> reader);

  static LineEditor& Of(editline* editor);
  static char* PromptOf(editline* editor);
  static int ReadKey(editline* editor, wchar_t* key);

  std::unique_ptr<LineReader> reader_;
  editline* editor_ = nullptr;  // Null without a terminal that can move its cursor.
  struct history* history_ = nullptr;
  std::string prompt_;
};

}  // namespace cutnode::client
