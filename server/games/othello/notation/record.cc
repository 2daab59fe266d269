#include "games/othello/notation/record.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "games/othello/notation/drawing.h"
#include "games/othello/notation/ggf.h"
#include "games/othello/notation/notation.h"
#include "games/quote.h"
#include "games/words.h"

namespace cutnode::othello {
namespace {

// The length of the move, or of the word that is none, at the front of `text`.
size_t MoveLength(std::string_view text) {
  if (StartsWithWord(text, "pass")) return 4;
  const bool more_digits = text.size() > 2 && absl::ascii_isdigit(text[2]);
  if (text.size() >= 2 && !more_digits && ReadMove(text.substr(0, 2)).ok()) return 2;
  const bool square_like =
      text.size() >= 2 && absl::ascii_isalpha(text[0]) && absl::ascii_isdigit(text[1]);
  return std::min(text.size(), square_like ? text.find_first_not_of("0123456789", 1)
                                           : text.find_first_of(" \t\r\n,"));
}

// The length of what may stand between moves: a space, punctuation, one dash, or a number like
// "12.".
size_t FillerLength(std::string_view text) {
  if (absl::ascii_isspace(text[0]) || HoldsAny(",.!?", text.substr(0, 1))) return 1;
  if (text[0] == '-') return text.starts_with("--") ? 0 : 1;
  const size_t digits = text.find_first_not_of("0123456789");
  return digits > 0 && digits < text.size() && text[digits] == '.' ? digits + 1 : 0;
}

// "21-43", the discs of Black and of White, as Black's lead with the empty squares to the winner.
std::optional<Value> ParseDiscCounts(std::string_view text) {
  const size_t dash = text.find('-');
  if (dash == std::string_view::npos || !HoldsOnly(text, "0123456789-")) return std::nullopt;
  const int black = ParseWhole(text.substr(0, dash)).value_or(-1);
  const int white = ParseWhole(text.substr(dash + 1)).value_or(-1);
  if (black < 0 || white < 0 || black > kSquares - white) return std::nullopt;
  return black == white ? 0 : black > white ? kSquares - 2 * white : 2 * black - kSquares;
}

// Without PGN's comments and variations, and the comments from % to the end of a line.
absl::StatusOr<std::string> WithoutComments(std::string_view text) {
  std::string bare;
  while (!text.empty()) {
    const size_t aside = std::min(text.find_first_of("{(%"), text.size());
    bare.append(text.substr(0, aside)).append(" ");
    text.remove_prefix(aside);
    if (text.starts_with('%')) {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
    } else if (absl::Status status = text.empty() ? absl::OkStatus() : pgn::SkipAside(text);
               !status.ok()) {
      return status;
    }
  }
  return bare;
}

}  // namespace

absl::StatusOr<Record> Record::Read(std::string_view text) {
  constexpr size_t kMaxRecordBytes = size_t{4} << 20;
  if (text.size() > kMaxRecordBytes)
    return Invalid("the text is over 4 MiB long; give one position or game");
  const std::string plain = PlainText(text);
  text = Trimmed(plain);
  // In archives a count of games comes first.
  if (const size_t game = text.find("(;");
      game < text.size() && HoldsOnly(text.substr(0, game), "0123456789 ")) {
    return ReadGgf(text.substr(game));
  }
  Record record;
  if (IsDrawing(text)) {
    const absl::StatusOr<Position> start = ReadDrawing(text, record.warnings_);
    if (!start.ok()) return start.status();
    record.SetStart(*start);
    return record;
  }
  if (text.starts_with('%') && !Holds(text, "\n")) return Invalid("the text is only a comment");
  const absl::StatusOr<std::vector<pgn::Tag>> tags = pgn::TakeTags(text, record.warnings_);
  if (!tags.ok()) return tags.status();
  if (absl::Status status = record.ReadTags(*tags); !status.ok()) return status;
  const absl::StatusOr<std::string> bare = WithoutComments(text);
  if (!bare.ok()) return bare.status();
  text = Trimmed(*bare);

  const bool has_board = StartsWithBoard(text);
  if (has_board) {
    const absl::StatusOr<Position> start = TakeBoard(text);
    if (!start.ok()) return start.status();
    record.SetStart(*start);
  }
  if (absl::Status status = record.ReadFields(text, has_board); !status.ok()) return status;
  return record;
}

absl::Status Record::ReadTags(const std::vector<pgn::Tag>& tags) {
  for (const auto& [name, value, written_name] : tags) {
    const std::string lowered = Lowered(value);
    if (name == "result") TakeResult(value);
    if (name == "theoreticalresult") theoretical_score_ = ParseDiscCounts(value);
    if (name == "theoreticalempties") theoretical_empties_ = ParseWhole(value);
    if (name == "variant" && !value.empty() && lowered != "othello" && lowered != "reversi" &&
        lowered != "flipello" && lowered != "standard" && lowered != "from position") {
      return Invalid("PGN: the variant is {}, and only plain Othello is played", Quote(value));
    }
    if (name == "fen" && !value.empty()) {
      const absl::StatusOr<Position> start = ReadFen(value);
      if (!start.ok()) return Prefixed("FEN", start.status());
      SetStart(*start);
    }
  }
  return absl::OkStatus();
}

// Semicolons part moves and scores.
absl::Status Record::ReadFields(std::string_view text, bool after_board) {
  bool first = true;
  for (std::string_view field : SplitWords(text, ";")) {
    field = Trimmed(field);
    const size_t last = field.find_last_of(" \t\n,") + 1;
    const std::string_view word = field.substr(last);
    // After moves and a space, a number without a sign may be that of the next move.
    const bool apart =
        last == 0 ? after_board || !first : field[last - 1] == ',' || field[last - 1] == '\t';
    const bool is_value =
        ParseWhole(word) && !word.ends_with('.') && (apart || !absl::ascii_isdigit(word[0]));
    absl::Status status;
    if (Holds(field, ":") && pgn::ResultAtEnd(field).empty()) {
      status = AddScore(field);
    } else {
      status = PlayAll(is_value ? field.substr(0, last) : field);
      if (status.ok() && is_value) status = AddScore(word);
    }
    if (!status.ok()) return status;
    first = false;
  }
  return absl::OkStatus();
}

bool Record::TakeResult(std::string_view word) {
  if (const std::optional<int> winner = pgn::WinnerOf(word)) {
    winner_ = winner;
  } else if (const std::optional<Value> score = ParseDiscCounts(word)) {
    final_score_ = score;
  } else {
    return word == "*";
  }
  return true;
}

absl::Status Record::StopAt(int empties) {
  if (empties > start_.empty || empties < end_.empty) {
    return Invalid("the game never has {} empty squares: it goes from {} to {}", empties,
                   start_.empty, end_.empty);
  }
  if (empties == end_.empty) return absl::OkStatus();
  const std::vector<Move> all = std::exchange(moves_, {});
  end_ = start_;
  for (const Move move : all) {
    if (end_.empty == empties && move != kPass) break;
    Append(move);
  }
  return absl::OkStatus();
}

Expected Record::expected() const {
  Expected expected = Expected::FromMoveValues(
      scores_, /*complete=*/std::ssize(scores_) == std::ranges::ssize(Rules::LegalMoves(end_)));
  if (value_ && value_ != expected.value) expected = {.value = value_, .move_values = scores_};
  if (expected.value) return expected;

  const int for_mover = end_.mover == Side::kMax ? 1 : -1;
  if (Rules::Outcome(end_) && final_score_) {
    expected.value = for_mover * *final_score_;
  } else if (theoretical_score_ && theoretical_empties_ == end_.empty) {
    expected.value = for_mover * *theoretical_score_;
  } else if (Rules::Outcome(end_) && winner_) {
    expected.sign = for_mover * *winner_;
    if (*winner_ == 0) expected.value = 0;
  }
  return expected;
}

absl::Status Record::Play(std::string_view text, std::optional<Side> side) {
  const auto refuse = [number = ++written_](const absl::Status& error) {
    return Prefixed(fmt::format("move {}", number), error);
  };
  const absl::StatusOr<Move> written = ReadMove(text);
  if (!written.ok()) return refuse(written.status());
  if (Rules::Outcome(end_)) {
    if (*written == kPass) return absl::OkStatus();  // Some programs end a game so.
    return refuse(
        absl::InvalidArgumentError("the game is already over; leave out the moves from here"));
  }
  if (*written != kPass && Rules::MustPass(end_)) Append(kPass);
  if (side && side != end_.mover) {
    return refuse(absl::InvalidArgumentError(fmt::format("it is marked as {}'s, but {} is to move",
                                                         SideName(*side), SideName(end_.mover))));
  }
  const absl::StatusOr<Move> move = ParseMove(end_, text);
  if (!move.ok()) return refuse(move.status());
  Append(*move);
  return absl::OkStatus();
}

absl::Status Record::PlayAll(std::string_view text) {
  while (!text.empty()) {
    const std::string_view start = text.substr(0, 16);  // No result is longer.
    const std::string_view word = start.substr(0, start.find_first_of(" \t\n,"));
    if (TakeResult(word)) {
      const std::string_view rest = Trimmed(text.substr(word.size()));
      if (rest.empty() || TakeResult(rest)) return absl::OkStatus();
      return Invalid("{} follows the end of the game; give one at a time", Quote(rest));
    }
    size_t length = FillerLength(text);
    if (length == 0) {
      length = MoveLength(text);
      if (absl::Status status = Play(text.substr(0, length)); !status.ok()) return status;
    }
    text.remove_prefix(length);
  }
  return absl::OkStatus();
}

// "G8:+18", or the position's own value: "+18", which Edax also writes as "--:+18". The score -127
// says nothing.
absl::Status Record::AddScore(std::string_view text) {
  constexpr Value kFiller = -127;
  const auto refuse = [&](const absl::Status& error) {
    return Prefixed("score " + Quote(text), error);
  };
  const size_t number = text.find(':') + 1;
  const std::string_view name = Trimmed(text.substr(0, std::max<size_t>(number, 1) - 1));
  const std::optional<Value> score = ParseWhole(Trimmed(text.substr(number)));
  if (score == kFiller) return absl::OkStatus();
  if (!score || kAllScores.Clamp(*score) != *score) {
    return refuse(Invalid("write a move and a number from -64 to 64, such as G8:+18;"));
  }
  if (name.empty() || (name == "--" && !Rules::MustPass(end_))) {
    if (value_) return refuse(Invalid("the position has a value already; give it one"));
    value_ = score;
    return absl::OkStatus();
  }
  if (Rules::Outcome(end_)) return refuse(Invalid("the game is over; leave it out"));
  const absl::StatusOr<Move> move = ParseMove(end_, name);
  if (!move.ok()) return refuse(move.status());
  if (std::ranges::count(scores_, MoveName(*move), &Expected::MoveValue::move) > 0) {
    return refuse(Invalid("the move has a score already; give it one"));
  }
  scores_.push_back({MoveName(*move), *score});
  return absl::OkStatus();
}

void Record::Append(Move move) {
  end_ = Rules::Play(end_, move);
  moves_.push_back(move);
  scores_.clear();
  value_.reset();
}

}  // namespace cutnode::othello
