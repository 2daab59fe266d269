#include "games/chess/notation/epd.h"

#include <algorithm>
#include <array>
#include <string>

#include "absl/strings/ascii.h"
#include "games/chess/notation/fen.h"
#include "games/chess/notation/move_text.h"
#include "games/quote.h"
#include "search/selective/mate.h"

namespace cutnode::chess {
namespace {

constexpr std::array<std::string_view, 6> kOpcodes = {"bm", "am", "dm", "hmvc", "fmvn", "id"};

absl::Status ReadMate(std::string_view word, Expected& expected) {
  const int moves = ReadNumber(word).value_or(0);
  if (moves == 0 || moves < -PlyOfMate(kSlowestMate) / 2 || moves > PlyOfMate(kSlowestMate) / 2) {
    return absl::InvalidArgumentError(Quote(word) + " is no number of moves to mate, such as 3");
  }
  expected.mate = moves;
  return absl::OkStatus();
}

absl::Status ReadOperand(const std::string& opcode, std::string_view word, Record& record) {
  if (opcode == "dm") return ReadMate(word, record.expected);
  if (opcode == "hmvc" || opcode == "fmvn") {
    const absl::StatusOr<int> number = ReadCounter("the number", word);
    if (number.ok() && opcode == "hmvc") record.start.clock = *number;
    if (number.ok() && opcode == "fmvn") record.start.move_number = std::max(*number, 1);
    return number.status();
  }
  if ((opcode != "bm" && opcode != "am") || IsMark(word)) return absl::OkStatus();
  if (opcode == "bm" && word.starts_with('#')) return ReadMate(word.substr(1), record.expected);
  const absl::StatusOr<Move> move = ReadMove(record.start.board, word);
  Expected& expected = record.expected;
  if (move.ok())
    (opcode == "bm" ? expected.best_moves : expected.avoid_moves).push_back(UciName(*move));
  return move.status();
}

}  // namespace

bool AreOperations(Words words) {
  const std::string first = absl::AsciiStrToLower(std::string(words.Peek()));
  if (std::ranges::find(kOpcodes, first) != kOpcodes.end()) return true;
  if (first == "moves" || first.starts_with('{') || absl::ascii_isdigit(first[0])) return false;
  return words.rest().find_first_of(";\"") != std::string_view::npos;
}

absl::Status ReadOperations(Words words, Record& record) {
  while (!words.empty()) {
    const std::string opcode = absl::AsciiStrToLower(std::string(words.Take()));
    while (!words.empty() && !words.rest().starts_with(';')) {
      if (words.rest().starts_with('"')) {
        if (!words.TakeQuoted()) return absl::InvalidArgumentError("EPD: a quote is not closed");
      } else if (absl::Status status = ReadOperand(opcode, words.Take(), record); !status.ok()) {
        return Prefixed("EPD " + opcode, status);
      }
    }
    words.Skip(1);
  }
  return absl::OkStatus();
}

}  // namespace cutnode::chess
