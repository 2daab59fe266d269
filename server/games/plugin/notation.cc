#include "games/plugin/notation.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <span>

#include "absl/strings/match.h"
#include "games/plugin/text.h"
#include "games/quote.h"

namespace cutnode::plugin {
namespace {

constexpr std::string_view kSeparators = " \t\r\n\v\f,;";
constexpr size_t kMaxWordBytes = 4096;
constexpr size_t kMaxPositionBytes = size_t{64} << 10;
constexpr size_t kMaxDrawingBytes = size_t{16} << 10;
constexpr size_t kMaxSuggestions = 12;

absl::Status IllegalMoveError(std::string_view text, std::span<const std::string> names) {
  return absl::InvalidArgumentError(
      fmt::format("{} is no legal move; use one of {}{}", Quote(text),
                  fmt::join(names.first(std::min(names.size(), kMaxSuggestions)), ", "),
                  names.size() > kMaxSuggestions ? ", ..." : ""));
}

}  // namespace

std::string_view NamedRules::SideName(Side side) const {
  const char* name = game().player_names[side == Side::kMax ? 0 : 1];
  if (name != nullptr) return name;
  return side == Side::kMax ? "First" : "Second";
}

std::string NamedRules::MoveName(const State& state, Move move) const {
  if (move == kVoidMove) return "?";
  // One byte more than a name may have shows that it was cut.
  std::string name = Written(kMaxNameBytes + 1, [&](char* text, size_t size) {
    game().move_name(rules(), state.bytes.data(), move, text, size);
  });
  if (!name.empty() && IsPlain(name, kMaxNameBytes) &&
      name.find_first_of(" ,;#\"") == std::string::npos) {
    return name;
  }
  variant().Blame(fmt::format(
      "`move_name` calls move {} {}; a name is 1 to {} ASCII characters, none a space or ,;#\"",
      move, Quote(name), kMaxNameBytes));
  return "?";
}

std::optional<Move> NamedRules::RawMove(const State& state, std::string_view text) const {
  Move move = kVoidMove;
  const bool read =
      game().parse_move != nullptr && IsPlain(text, kMaxWordBytes) &&
      game().parse_move(rules(), state.bytes.data(), std::string(text).c_str(), &move);
  return read ? std::optional(move) : std::nullopt;
}

absl::StatusOr<Move> NamedRules::ParseMove(const State& state, std::string_view text) const {
  text.remove_prefix(std::min(text.find_first_not_of(kSeparators), text.size()));
  text = text.substr(0, text.find_last_not_of(kSeparators) + 1);
  MoveList moves = LegalMoves(state);
  std::ranges::sort(moves);
  std::vector<std::string> names;
  MoveList exact;
  MoveList alike;
  for (const Move move : moves) {
    const std::string& name = names.emplace_back(MoveName(state, move));
    if (name == text) exact.push_back(move);
    if (absl::EqualsIgnoreCase(name, {text.data(), text.size()})) alike.push_back(move);
  }
  if (exact.size() > 1) {
    variant().Blame(exact[0] == exact[1]
                        ? fmt::format("`moves` lists {} twice", text)
                        : fmt::format("`move_name` calls both move {} and move {} {}", exact[0],
                                      exact[1], Quote(text)));
  }
  if (!exact.empty()) return exact.front();
  const std::optional<Move> read = RawMove(state, text);
  if (read && std::ranges::binary_search(moves, *read)) return *read;
  if (alike.size() == 1) return alike.front();
  return IllegalMoveError(text, names);
}

absl::StatusOr<std::optional<Rules::State>> NamedRules::ParseBoard(std::string_view word) const {
  if (game().parse_board == nullptr || !IsPlain(word, kMaxWordBytes)) return std::nullopt;
  StateBytes bytes{};
  bool read = false;
  const std::string reason = Written(kMaxErrorBytes, [&](char* error, size_t size) {
    read = game().parse_board(rules(), std::string(word).c_str(), bytes.data(), error, size) != 0;
  });
  if (read) return StartAt(bytes);
  if (reason.empty()) return std::nullopt;
  return absl::InvalidArgumentError(
      fmt::format("the board {}: {}", Quote(word), Printable(reason)));
}

absl::StatusOr<Transcript> NamedRules::Split(std::string_view position) const {
  if (position.size() > kMaxPositionBytes) {
    return absl::InvalidArgumentError(
        fmt::format("the text passes the limit of {} KiB", kMaxPositionBytes >> 10));
  }
  Transcript transcript{.start = Start()};
  std::vector<std::string_view>& words = transcript.moves;
  for (size_t at = 0; (at = position.find_first_not_of(kSeparators, at)) < position.size();) {
    words.push_back(position.substr(at, position.find_first_of(kSeparators, at) - at));
    at += words.back().size();
  }
  if (words.empty() || (!transcript.start.outcome && ParseMove(transcript.start, words[0]).ok())) {
    return transcript;
  }
  const absl::StatusOr<std::optional<State>> board = ParseBoard(words[0]);
  if (!board.ok()) return board.status();
  if (*board) {
    transcript.board = words[0];
    transcript.start = **board;
    words.erase(words.begin());
  }
  return transcript;
}

std::string NamedRules::RawDrawing(const State& state) const {
  if (game().draw == nullptr) return "";
  return Written(kMaxDrawingBytes, [&](char* text, size_t size) {
    game().draw(rules(), state.bytes.data(), text, size);
  });
}

std::string NamedRules::Draw(const State& state) const {
  std::string raw = RawDrawing(state);
  if (raw.ends_with('\n')) raw.pop_back();
  std::string drawing;
  for (const auto line : std::views::split(raw, '\n')) {
    drawing += Printable({line.begin(), line.end()}) + '\n';
  }
  return drawing;
}

}  // namespace cutnode::plugin
