#include "games/othello/notation/record.h"

#include <fmt/format.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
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

// The length of what may stand between moves: a space, a comma, one dash, or a number like "12.".
size_t FillerLength(std::string_view text) {
  if (absl::ascii_isspace(text[0]) || text[0] == ',') return 1;
  if (text[0] == '-') return text.starts_with("--") ? 0 : 1;
  const size_t digits = text.find_first_not_of("0123456789");
  return digits > 0 && digits < text.size() && text[digits] == '.' ? digits + 1 : 0;
}

}  // namespace

absl::StatusOr<Record> Record::Read(std::string_view text) {
  text = Trimmed(text);
  if (text.starts_with("(;")) return ReadGgf(text);
  if (const size_t comment = text.find('%'); comment > 0) text = text.substr(0, comment);

  const absl::StatusOr<Position> start = StartsWithBoard(text) ? TakeBoard(text) : kStart;
  if (!start.ok()) return start.status();
  Record record(*start);
  while (!text.empty()) {
    const std::string_view field = text.substr(0, text.find(';'));
    text.remove_prefix(std::min(field.size() + 1, text.size()));
    const bool is_score = field.find(':') != std::string_view::npos;
    absl::Status status = is_score ? record.AddScore(field) : record.PlayAll(field);
    if (!status.ok()) return status;
  }
  return record;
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
    size_t length = FillerLength(text);
    if (length == 0) {
      length = MoveLength(text);
      if (absl::Status status = Play(text.substr(0, length)); !status.ok()) return status;
    }
    text.remove_prefix(length);
  }
  return absl::OkStatus();
}

// "G8:+18". Some suites end each line with "--:-127", which says nothing.
absl::Status Record::AddScore(std::string_view text) {
  constexpr Value kFiller = -127;
  text = Trimmed(text);
  const auto refuse = [&](const absl::Status& error) {
    return Prefixed("score " + Quote(text), error);
  };
  const std::string_view name = text.substr(0, text.find(':'));
  Value score = 0;
  const bool is_number = absl::SimpleAtoi(std::string(text.substr(name.size() + 1)), &score);
  if (is_number && score == kFiller) return absl::OkStatus();
  if (!is_number || kAllScores.Clamp(score) != score) {
    return refuse(
        absl::InvalidArgumentError("write a move and a number from -64 to 64, such as G8:+18;"));
  }
  if (Rules::Outcome(end_))
    return refuse(absl::InvalidArgumentError("the game is over; leave it out"));
  const absl::StatusOr<Move> move = ParseMove(end_, name);
  if (!move.ok()) return refuse(move.status());
  if (std::ranges::count(scores_, *move, &std::pair<Move, Value>::first) > 0) {
    return refuse(absl::InvalidArgumentError("the move has a score already; give it one"));
  }
  scores_.emplace_back(*move, score);
  return absl::OkStatus();
}

void Record::Append(Move move) {
  end_ = Rules::Play(end_, move);
  moves_.push_back(move);
  scores_.clear();
}

}  // namespace cutnode::othello
