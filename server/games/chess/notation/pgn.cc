#include "games/chess/notation/pgn.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "games/chess/notation/move_text.h"
#include "games/quote.h"

namespace cutnode::chess {
namespace {

// No game is longer, even if draws wait for seventy-five moves.
constexpr size_t kMaxGamePlies = 18'000;

absl::Status PgnError(std::string_view reason) {
  return absl::InvalidArgumentError(fmt::format("PGN: {}", reason));
}

bool IsStandardChess(std::string_view variant) {
  const std::string name = absl::AsciiStrToLower(std::string(variant));
  return name.empty() || name == "standard" || name == "chess" || name == "normal" ||
         name == "from position";
}

bool IsResult(std::string_view word) {
  return word == "1-0" || word == "0-1" || word == "1/2-1/2" || word == "½-½" || word == "*";
}

// "12...Nf6" gives "Nf6", and "12" nothing. "0-0" stays.
std::string_view WithoutNumber(std::string_view word) {
  const size_t digits = std::min(word.find_first_not_of("0123456789"), word.size());
  std::string_view rest = word.substr(digits);
  if (rest.starts_with("…")) return rest.substr(std::string_view("…").size());
  if (!rest.empty() && rest[0] != '.') return word;
  return rest.substr(std::min(rest.find_first_not_of('.'), rest.size()));
}

// Drops the comments and variations at the front of `words`.
absl::Status SkipAsides(Words& words) {
  for (size_t open = 0; !words.empty() || open > 0;) {
    if (words.empty()) return PgnError("a variation is not closed; end it with \")\"");
    const char next = words.rest().front();
    if (next == '{') {
      if (!words.SkipPast('}')) return PgnError("a comment is not closed; end it with \"}\"");
    } else if (next == ';' || next == '%') {
      words.SkipPast('\n');
    } else if (next == '(' || open > 0) {
      open = open + static_cast<size_t>(next == '(') - static_cast<size_t>(next == ')');
      words.Skip(1);
    } else if (next == ')') {
      return PgnError("a \")\" closes no variation");
    } else {
      break;
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::optional<std::string_view>> TakeTags(Words& words) {
  std::optional<std::string_view> fen;
  while (true) {
    if (absl::Status status = SkipAsides(words); !status.ok()) return status;
    if (!words.rest().starts_with('[')) return fen;
    words.Skip(1);
    const std::string name = absl::AsciiStrToLower(std::string(words.Take("\"]")));
    const std::optional<std::string_view> value = words.TakeQuoted();
    if (!value || !words.SkipPast(']')) {
      return PgnError("the tag " + Quote(name) + " is not of the form [Name \"value\"]");
    }
    if (name == "fen") fen = value;
    if (name == "variant" && !IsStandardChess(*value)) {
      return PgnError("the variant is " + Quote(*value) + ", and only standard chess is played");
    }
  }
}

absl::Status ReadMoves(Words words, Record& record) {
  if (words.Peek() == "moves") words.Take();
  Position position = record.start;
  for (bool ended = false;;) {
    if (absl::Status status = SkipAsides(words); !status.ok() || words.empty()) return status;
    if (ended || words.rest().starts_with('[')) {
      return PgnError(Quote(words.rest()) + " follows the end of the game; give one at a time");
    }
    if (words.rest().starts_with('$')) words.Skip(1);  // The rest of $14 passes as a move number.
    const std::string_view word = WithoutNumber(words.Take(";{()$"));
    ended = IsResult(word);
    if (ended || IsMark(word)) continue;
    if (record.moves.size() == kMaxGamePlies) {
      return PgnError(fmt::format("no game has over {} plies", kMaxGamePlies));
    }
    const absl::StatusOr<Move> move = ReadMove(position.board, word);
    if (!move.ok()) {
      return Prefixed(fmt::format("move {} ({}'s move {})", record.moves.size() + 1,
                                  ColorName(position.board.mover), position.move_number),
                      move.status());
    }
    position.Play(*move);
    record.moves.push_back(*move);
  }
}

}  // namespace cutnode::chess
