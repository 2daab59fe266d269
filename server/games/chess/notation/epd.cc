#include "games/chess/notation/epd.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "games/chess/notation/fen.h"
#include "games/chess/notation/move_text.h"
#include "games/quote.h"
#include "search/selective/mate.h"

namespace cutnode::chess {
namespace {

// The standard's, but for the comments c0 to c9 and the variation names v0 to v9.
constexpr std::string_view kOpcodes[] = {"acd",  "acn", "acs",  "am",   "bm", "ce",
                                         "dm",   "eco", "fmvn", "hmvc", "id", "nic",
                                         "noop", "pm",  "pv",   "rc",   "sm"};

bool IsOpcode(std::string_view word) { return std::ranges::count(kOpcodes, Lowered(word)) > 0; }

// c3 "a comment", or a count of perft such as D3 8902. Either looks like a pawn's move.
bool StartsNumberedOperation(Words words) {
  const std::string_view first = words.Take();
  const bool numbered = first.size() == 2 && absl::ascii_isdigit(first[1]);
  return numbered && (words.rest().starts_with('"') || (first[0] == 'D' && !words.Peek().empty() &&
                                                        HoldsOnly(words.Peek(), kDigits)));
}

absl::Status ReadMate(std::string_view word, Expected& expected) {
  const int moves = ReadNumber(word).value_or(kSlowestMate);  // 0 says that no mate is known.
  if (moves < -PlyOfMate(kSlowestMate) / 2 || moves > PlyOfMate(kSlowestMate) / 2) {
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
  const std::string_view first = words.Peek();
  if (IsOpcode(first) || StartsNumberedOperation(words) || words.rest().starts_with(';'))
    return true;
  const auto in_name = [](char letter) { return absl::ascii_isalnum(letter) || letter == '_'; };
  const bool is_name =
      !first.empty() && absl::ascii_isalpha(first[0]) && std::ranges::all_of(first, in_name);
  return is_name && first != "moves" && !LooksLikeMove(first) && HoldsAny(words.rest(), ";\"");
}

absl::Status ReadOperations(Words words, Record& record) {
  while (!words.empty()) {
    const std::string_view start = words.rest();
    const bool known = IsOpcode(words.Peek()) || StartsNumberedOperation(words);
    const std::string opcode = Lowered(words.Peek());
    if (known) words.Take();
    bool holds_move = false;
    while (!words.empty() && !words.rest().starts_with(';')) {
      if (words.rest().starts_with('"')) {
        if (!words.TakeQuoted()) return absl::InvalidArgumentError("EPD: a quote is not closed");
        continue;
      }
      if (IsOpcode(words.Peek())) break;  // The semicolon was forgotten.
      const std::string_view word = TakeMove(words, ";");
      if (absl::Status status = ReadOperand(opcode, word, record); !status.ok()) {
        return Prefixed("EPD " + opcode, status);
      }
      holds_move =
          holds_move || (!IsOpcode(opcode) && LooksLikeMove(word.substr(word.rfind('.') + 1)));
    }
    if (holds_move) {
      Warn(record.warnings,
           fmt::format("{} was passed over as an operation of EPD; moves to play must follow the "
                       "board at once",
                       Quote(Trimmed(start.substr(0, start.size() - words.rest().size())))));
    }
    if (words.rest().starts_with(';')) words.Skip(1);
  }
  return absl::OkStatus();
}

}  // namespace cutnode::chess
