#include "client/cli/line_editor.h"

#include <histedit.h>
#include <unistd.h>

#include <clocale>
#include <cstdio>
#include <utility>

#include "client/cli/console.h"
#include "client/text/display.h"
#include "client/text/tidy.h"
#include "common/utf8.h"

namespace cutnode::client {
namespace {

constexpr size_t kMaxTypedBytes = 4096;
constexpr int kHistoryLines = 1000;
constexpr size_t kMaxCharacterBytes = 4;

}  // namespace

absl::StatusOr<std::unique_ptr<LineEditor>> LineEditor::Open(const std::stop_token& stop) {
  absl::StatusOr<std::unique_ptr<LineReader>> reader = LineReader::Open("-", kMaxTypedBytes, stop);
  if (!reader.ok()) return reader.status();
  return std::unique_ptr<LineEditor>(new LineEditor(*std::move(reader)));
}

LineEditor::LineEditor(std::unique_ptr<LineReader> reader) : reader_(std::move(reader)) {
  if (isatty(STDIN_FILENO) == 0 || !IsTerminal(STDERR_FILENO)) return;
  std::setlocale(LC_CTYPE, "C.UTF-8");  // NOLINT(concurrency-mt-unsafe): no other thread reads it.
  editor_ = el_init("cutnode", stdin, stderr, stderr);
  if (editor_ == nullptr) return;
  history_ = history_init();
  HistEvent event;
  history(history_, &event, H_SETSIZE, kHistoryLines);
  history(history_, &event, H_SETUNIQUE, 1);
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_SIGNAL, 1);  // Restores the terminal around Ctrl-Z.
  el_set(editor_, EL_HIST, history, history_);
  el_set(editor_, EL_PROMPT, PromptOf);
  el_set(editor_, EL_GETCFN, ReadKey);
}

LineEditor::~LineEditor() {
  if (editor_ == nullptr) return;
  el_end(editor_);
  history_end(history_);
}

std::optional<Line> LineEditor::Ask(const std::string& prompt) {
  if (editor_ == nullptr) {
    Prompt(prompt);
    std::optional<Line> line = reader_->Next();
    EndPrompt(/*answered=*/line.has_value());
    return line;
  }
  prompt_ = Printable(prompt);
  el_set(editor_, EL_PREP_TERM, 1);  // Before the prompt shows, so that no key meets the old mode.
  int length = 0;
  const char* typed = el_gets(editor_, &length);
  if (typed == nullptr || !std::string_view(typed).ends_with('\n')) {
    EndPrompt(/*answered=*/false);
    return std::nullopt;
  }
  HistEvent event;
  const std::string line(Trim(typed));
  if (!line.empty()) history(history_, &event, H_ENTER, line.c_str());
  return Line{.text = Tidy(line)};
}

std::optional<Line> LineEditor::Offer(const std::string& prompt) {
  return isatty(STDIN_FILENO) != 0 ? Ask(prompt) : reader_->Next(std::chrono::milliseconds(0));
}

LineEditor& LineEditor::Of(editline* editor) {
  void* self = nullptr;
  el_get(editor, EL_CLIENTDATA, &self);
  return *static_cast<LineEditor*>(self);
}

char* LineEditor::PromptOf(editline* editor) { return Of(editor).prompt_.data(); }

// libedit's own read would not notice Ctrl-C, which another thread takes.
int LineEditor::ReadKey(editline* editor, wchar_t* key) {
  for (std::string bytes;;) {
    const std::string next = Of(editor).reader_->TakeBytes(1);
    if (next.empty() || next[0] == '\0') return 0;  // A Ctrl-D that was typed ahead comes as NUL.
    if (bytes.size() == kMaxCharacterBytes || IsUtf8(next)) bytes.clear();
    bytes += next;
    if (const Character character = FirstCharacter(bytes); character.bytes > 0) {
      *key = static_cast<wchar_t>(character.code);
      return 1;
    }
  }
}

}  // namespace cutnode::client
