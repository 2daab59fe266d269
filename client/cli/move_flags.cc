#include "client/cli/move_flags.h"

#include <cstdint>
#include <ranges>
#include <utility>

#include "client/cli/flags.h"

namespace cutnode::client {
namespace {

Setter AddOnlyMoves(v1::SearchOptions& options) {
  return [&](const std::string& list) {
    const int before = options.only_moves_size();
    const absl::Status status = Text([&](const std::string& text) {
      for (std::string& move : SplitMoves(text)) options.add_only_moves(std::move(move));
    })(list);
    const bool empty = status.ok() && options.only_moves_size() == before;
    return empty ? absl::InvalidArgumentError("name at least one move") : status;
  };
}

}  // namespace

std::vector<std::string> SplitMoves(std::string_view list) {
  std::vector<std::string> moves;
  const char separator = list.find(',') == std::string_view::npos ? ' ' : ',';
  for (const auto word : std::views::split(list, separator)) {
    const std::string_view move = Trim({word.begin(), word.end()});
    if (!move.empty()) moves.emplace_back(move);
  }
  return moves;
}

FlagGroup MoveFlags(v1::SearchOptions& options) {
  return {"Moves",
          {
              {"--all-moves", "", "Score every legal move, under the same limits",
               [&](const std::string&) {
                 options.set_all_moves(true);
                 return absl::OkStatus();
               }},
              {"--top-moves", "N", "Score only the best N",
               InRange(1U, UINT32_MAX, [&](uint32_t count) { options.set_top_moves(count); })},
              {.name = "--only",
               .value = "MOVES",
               .help = "Allow only these first moves, apart by commas or spaces",
               .set = AddOnlyMoves(options),
               .repeats = true},
          }};
}

FlagGroup SkillFlags(v1::SearchOptions& options) {
  return {"Strength",
          {
              {"--skill", "1..10", "Play weaker: 1 loses to a beginner, and 10 is full strength",
               InRange(1U, 10U, [&](uint32_t level) { options.set_skill(level); })},
              {"--seed", "N", "The same seed gives the same move",
               InRange<uint64_t>(0, UINT64_MAX, [&](uint64_t seed) { options.set_seed(seed); })},
          }};
}

}  // namespace cutnode::client
