#include "client/uci/commands.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"

namespace cutnode::client::uci {
namespace {

constexpr std::string_view kCommands[] = {"uci",      "debug",      "isready",  "setoption",
                                          "register", "ucinewgame", "position", "go",
                                          "stop",     "ponderhit",  "quit"};

constexpr std::string_view kGoKeywords[] = {"searchmoves", "ponder",    "wtime", "btime", "winc",
                                            "binc",        "movestogo", "depth", "nodes", "mate",
                                            "movetime",    "infinite",  "perft"};

// Each is beyond what a game needs, and within what the server and the clocks can take.
constexpr int64_t kMaxMilliseconds = int64_t{365} * 24 * 3600 * 1000;
constexpr int64_t kMaxMoves = 1000;
constexpr int64_t kMaxMate = 125;
constexpr int64_t kMaxNodes = int64_t{1} << 62;

auto FindAny(Words words, std::span<const std::string_view> keywords) {
  return std::ranges::find_if(words, [&](const std::string& word) {
    return std::ranges::count(keywords, absl::AsciiStrToLower(word)) > 0;
  });
}

auto Find(Words words, std::string_view keyword) { return FindAny(words, {&keyword, 1}); }

bool Has(Words words, std::string_view keyword) { return Find(words, keyword) != words.end(); }

Words Before(Words words, std::string_view keyword) {
  return {words.begin(), Find(words, keyword)};
}

Words After(Words words, std::string_view keyword) {
  return words.subspan(std::min(Before(words, keyword).size() + 1, words.size()));
}

std::optional<int64_t> NumberAfter(Words words, std::string_view keyword, int64_t least,
                                   int64_t most) {
  const Words rest = After(words, keyword);
  return rest.empty() ? std::nullopt : ParseClamped(rest.front(), least, most);
}

// A GUI that lets a player overstep sends a negative time.
std::optional<Milliseconds> TimeAfter(Words words, std::string_view keyword) {
  const std::optional<int64_t> count = NumberAfter(words, keyword, 0, kMaxMilliseconds);
  return count ? std::optional(Milliseconds(*count)) : std::nullopt;
}

std::optional<GameClock> ClockOf(Words words, bool white) {
  const std::optional<Milliseconds> left = TimeAfter(words, white ? "wtime" : "btime");
  if (!left) return std::nullopt;
  return GameClock{
      *left, TimeAfter(words, white ? "winc" : "binc").value_or(Milliseconds(0)),
      static_cast<uint32_t>(NumberAfter(words, "movestogo", 0, kMaxMoves).value_or(0))};
}

}  // namespace

CommandLine ParseOrder(std::string_view line) {
  const std::vector<std::string> split = absl::StrSplit(
      absl::string_view(line.data(), line.size()), absl::ByAnyChar(" \t\v\f"), absl::SkipEmpty());
  const Words words = split;
  const auto command = FindAny(words, kCommands);
  if (command == words.end()) return {};
  return {absl::AsciiStrToLower(*command), {command + 1, words.end()}};
}

absl::StatusOr<Setup> ParsePosition(Words words) {
  const Words source = Before(words, "moves");
  const Words fen = After(source, "fen");
  if (fen.empty() && !Has(source, "startpos")) {
    return absl::InvalidArgumentError("position: write startpos, or fen and a FEN");
  }
  const Words moves = After(words, "moves");
  const bool white_starts = fen.size() < 2 || !absl::EqualsIgnoreCase(fen[1], "b");
  // With its counters, even a stale en passant square cannot be taken for a move.
  return Setup{.fen = absl::StrJoin(fen, " ") + (fen.size() == 4 ? " 0 1" : ""),
               .moves = {moves.begin(), moves.end()},
               .white_to_move = white_starts == (moves.size() % 2 == 0)};
}

Go ParseGo(Words words, bool white_to_move) {
  if (Has(words, "perft")) {
    return {.perft = static_cast<uint32_t>(NumberAfter(words, "perft", 1, kMaxMoves).value_or(1))};
  }
  const Words listed = After(words, "searchmoves");
  Go go{.clock = ClockOf(words, white_to_move),
        .move_time = TimeAfter(words, "movetime"),
        .depth = static_cast<uint32_t>(NumberAfter(words, "depth", 1, kMaxMoves).value_or(0)),
        .nodes = static_cast<uint64_t>(NumberAfter(words, "nodes", 1, kMaxNodes).value_or(0)),
        .mate = static_cast<uint32_t>(NumberAfter(words, "mate", 0, kMaxMate).value_or(0)),
        .search_moves = {listed.begin(), FindAny(listed, kGoKeywords)},
        .infinite = Has(words, "infinite"),
        .ponder = Has(words, "ponder")};
  // Some GUIs write 0 for clocks that they do not keep.
  const std::optional<GameClock> other = ClockOf(words, !white_to_move);
  const auto is_empty = [](const std::optional<GameClock>& clock) {
    return !clock || clock->left == Milliseconds(0);
  };
  if (is_empty(go.clock) && is_empty(other)) {
    const std::optional<GameClock> own = std::exchange(go.clock, std::nullopt);
    if (!go.limited()) go.clock = own;
  }
  // Whoever names only the other side's clock still waits for a move.
  if (!go.limited()) go.clock = other;
  for (std::string& move : go.search_moves) absl::AsciiStrToLower(&move);
  return go;
}

Setting ParseSetting(Words words) {
  return {absl::StrJoin(After(Before(words, "value"), "name"), " "),
          absl::StrJoin(After(words, "value"), " ")};
}

std::optional<int64_t> ParseClamped(const std::string& word, int64_t least, int64_t most) {
  double number = 0;
  if (!absl::SimpleAtod(word, &number) || std::isnan(number)) return std::nullopt;
  return static_cast<int64_t>(
      std::clamp(number, static_cast<double>(least), static_cast<double>(most)));
}

}  // namespace cutnode::client::uci
