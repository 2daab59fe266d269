// Splitters part a file's lines into records: one position or game each, numbered like its first
// line. They know where a record ends, and leave what it means to the server.
#pragma once

#include <chrono>
#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/text/line_reader.h"

namespace cutnode::client {

inline constexpr size_t kMaxRecordBytes = size_t{64} << 10;

// Tells the user something about a line that is no record.
using Notify = std::function<void(int64_t line, const std::string& message)>;

// One link of a chain. It takes the lines of its own format, and passes the others on.
class Splitter {
 public:
  virtual ~Splitter() = default;

  // `raw` is not tidied, and need not be UTF-8.
  virtual void Add(const Line& raw) = 0;
  // Gives the open record as it stands, if there is one.
  virtual void End() = 0;
  // Whether a pause in the input should end the open record.
  virtual bool MayBeComplete() const = 0;
  // Whether the next line is this splitter's, whatever the earlier links would make of it.
  virtual bool Claims(const Line& /*raw*/) const { return false; }

 protected:
  void Found(Line record);
  void Pass(const Line& raw) { next_->Add(raw); }

 private:
  friend class Chain;

  // An earlier link is about to give a record.
  virtual void MakeWay() { End(); }

  Splitter* next_ = nullptr;
  std::deque<Line>* records_ = nullptr;
};

class Chain {
 public:
  // The last splitter passes nothing on.
  explicit Chain(std::vector<std::unique_ptr<Splitter>> splitters);
  Chain(const Chain&) = delete;
  Chain& operator=(const Chain&) = delete;

  // The next record in `reader`'s lines. Nothing at their end, or if no more input comes
  // within `patience`.
  std::optional<Line> Next(LineReader& reader, std::chrono::milliseconds patience);

 private:
  void Add(const Line& raw);

  std::vector<std::unique_ptr<Splitter>> splitters_;
  std::deque<Line> records_;
};

// A game in PGN becomes one line, without its comments. It starts at a tag or at "1.", and ends at
// its result, at the next position, or if it has no tags at a blank line.
std::unique_ptr<Splitter> SplitPgn();

// A game in GGF runs from "(;" to ";)", over any lines or several to a line.
std::unique_ptr<Splitter> SplitGgf();

struct GridShape {
  int width = 0;
  int height = 0;
  bool has_column_zero = false;  // So a run of the digits 0 to 2 may be moves.
};

// A board that is drawn over several lines, or an array that is.
std::unique_ptr<Splitter> SplitGrids(GridShape shape);

// The cells of a table's row that its header has named. Any but the position may be empty.
struct TableRow {
  std::string position;
  std::string value;
  std::string best_move;
  std::string side;
};

struct TableRules {
  // Writes a row in the game's notation. Of the cells after the position, it reads those below.
  std::function<absl::StatusOr<std::string>(const TableRow&)> join;
  std::vector<std::string TableRow::*> cells;
  // Whether a line of ordinary words is surely no position, and so a title even with no header.
  bool words_are_titles = false;
};

// The last link: a record a line, or the rows of a spreadsheet or of Markdown under their header.
// Passes over blank lines, comments, titles and the fences of a code block.
std::unique_ptr<Splitter> SplitTable(TableRules rules, Notify notify);

// A record a line, as it stands but for its comment.
std::unique_ptr<Splitter> SplitLines();

}  // namespace cutnode::client
