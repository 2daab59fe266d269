#include "games/chess/notation/pgn.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>

#include "games/chess/notation/move_text.h"
#include "games/pgn.h"
#include "games/quote.h"

namespace cutnode::chess {
namespace {

// No game is longer, even if draws wait for seventy-five moves.
constexpr size_t kMaxGamePlies = 18'000;

// What a word ends at, besides a space.
constexpr std::string_view kPunctuation = ";{}()[$";

// Words that people put among moves, and that are none.
constexpr std::string_view kRemarks[] = {"check", "checkmate", "mate",     "stalemate", "draw",
                                         "drawn", "resigns",   "resigned", "white",     "black",
                                         "wins",  "n",         "tn"};

bool IsRemark(std::string_view word) {
  return std::ranges::count(kRemarks, Lowered(word.substr(0, word.find_first_of(".!")))) > 0 &&
         !HoldsAny(word, kDigits);
}

// Takes "12", "12." or "12..." off the front of `word`, and gives the digits. "0-0" stays.
std::string_view TakeNumber(std::string_view& word) {
  const std::string_view digits = word.substr(0, word.find_first_not_of(kDigits));
  std::string_view rest = word.substr(digits.size());
  if (!rest.empty() && !rest.starts_with('.') && !rest.starts_with("…")) return "";
  while (rest.starts_with('.') || rest.starts_with("…")) {
    rest.remove_prefix(rest[0] == '.' ? 1 : std::string_view("…").size());
  }
  word = rest;
  return digits;
}

class MoveReader {
 public:
  MoveReader(Words words, Record& record)
      : words_(words), record_(record), position_(record.start) {}

  absl::Status Read() {
    if (words_.Peek() == "moves") words_.Take();
    while (true) {
      if (absl::Status status = SkipAsides(); !status.ok()) return status;
      if (words_.empty()) break;
      if (absl::Status status = ReadWord(); !status.ok()) return status;
    }
    if (plies_ > 0 || bare_number_.empty()) return absl::OkStatus();
    return Invalid("{} is not a move; write it as e2e4 or Nf3", Quote(bare_number_));
  }

 private:
  // Drops the comments, variations and annotation glyphs at the front.
  absl::Status SkipAsides() {
    while (!words_.empty()) {
      std::string_view rest = words_.rest();
      if (rest[0] == '{' || rest[0] == '(') {
        if (absl::Status status = pgn::SkipAside(rest); !status.ok()) return status;
        words_ = Words(rest);
      } else if (rest[0] == ';' || rest[0] == '%') {
        DoubtComment(rest.substr(0, rest.find('\n')));
        words_.SkipPast('\n');
      } else if (rest[0] == '$') {
        words_.Skip(rest.find_first_not_of(kDigits, 1));
      } else if (rest.starts_with("[%")) {  // A command that has lost its braces.
        if (!words_.SkipPast(']')) return Invalid("PGN: {} is not closed", Quote(rest));
      } else if (rest[0] == ')' || rest[0] == '}') {
        return Invalid("PGN: a \"{}\" closes no {}", rest[0],
                       rest[0] == ')' ? "variation" : "comment");
      } else {
        break;
      }
    }
    return absl::OkStatus();
  }

  // Semicolons may have been meant to part moves.
  void DoubtComment(std::string_view comment) {
    Words inside(comment.substr(1));
    std::string_view word = inside.Take();
    TakeNumber(word);
    if (!ReadMove(position_.board, word.empty() ? inside.Take() : word).ok()) return;
    Warn(record_.warnings,
         fmt::format("{} is a comment, so its moves were not played", Quote(comment)));
  }

  absl::Status ReadWord() {
    const std::string_view rest = words_.rest();
    std::string_view word = TakeMove(words_, kPunctuation);
    const std::string_view result = pgn::ResultAtEnd(word);
    word.remove_suffix(result.size());
    const bool null = IsNullMove(word);
    const std::string_view number = null ? "" : TakeNumber(word);
    // A lone N marks a novelty, unless it may have come apart from its square.
    const bool parted =
        Lowered(word) == "n" &&
        ReadMove(position_.board, fmt::format("N{}", words_.Peek(kPunctuation))).ok();
    const bool is_move = !IsMark(word) && (!IsRemark(word) || plies_ == 0 || parted);
    const bool goes_on = is_move && (!ended_ || LooksLikeMove(word));
    if (rest[0] == '[' || (ended_ && (goes_on || number == "1"))) {
      return Invalid("PGN: {} follows the end of the game; give one at a time", Quote(rest));
    }
    if (ended_ && is_move)
      Warn(record_.warnings, "the words after the game's result were passed over");
    if (!ended_ && !number.empty()) CheckNumber(number, rest);
    if (!ended_) record_.winner = pgn::WinnerOf(result);
    ended_ = ended_ || !result.empty();
    return goes_on ? Play(word) : absl::OkStatus();
  }

  // Numbers that jump show a move that was left out, or a second game.
  void CheckNumber(std::string_view digits, std::string_view rest) {
    if (!rest.substr(digits.size()).starts_with('.')) bare_number_ = digits;
    const int offset = ReadNumber(digits).value_or(0) - position_.move_number;
    // A FEN's own number is often a placeholder.
    if (!offset_) offset_ = record_.has_board ? offset : 0;
    if (offset == *offset_) return;
    Warn(record_.warnings,
         fmt::format("move {} is numbered {}; the moves were played as they stand",
                     position_.move_number + *offset_, Quote(digits)));
    offset_ = offset;
  }

  absl::Status Play(std::string_view word) {
    if (++plies_ > kMaxGamePlies) return Invalid("PGN: no game has over {} plies", kMaxGamePlies);
    const auto place = [&] {
      return fmt::format("move {} ({}'s move {})", plies_, ColorName(position_.board.mover),
                         position_.move_number);
    };
    if (IsNullMove(word) && position_.board.checkers == 0) {
      Warn(record_.warnings, place() + " is a null move, so the game is taken to start after it");
      position_ = {
          .board = position_.board,
          .clock = position_.clock + 1,
          .move_number = position_.move_number + static_cast<int>(position_.board.mover == kBlack)};
      position_.board.EndTurn();
      record_.start = position_;
      record_.moves.clear();
      return absl::OkStatus();
    }
    const absl::StatusOr<Move> move = ReadMove(position_.board, word);
    if (!move.ok()) return Prefixed(place(), move.status());
    position_.Play(*move);
    record_.moves.push_back(*move);
    return absl::OkStatus();
  }

  Words words_;
  Record& record_;
  Position position_;
  size_t plies_ = 0;
  bool ended_ = false;
  std::optional<int> offset_;  // Of the written move numbers from the position's.
  std::string_view bare_number_;
};

}  // namespace

absl::Status ReadMoves(Words words, Record& record) { return MoveReader(words, record).Read(); }

}  // namespace cutnode::chess
