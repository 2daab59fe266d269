#include "client/cli/move_flags.h"

#include <cstdint>
#include <utility>

#include "client/cli/flags.h"
#include "client/text/position_file.h"

namespace cutnode::client {
namespace {

Setter AddOnlyMoves(const std::string& game, v1::SearchOptions& options) {
  return [&](const std::string& list) {
    const int before = options.only_moves_size();
    const absl::Status status = Text([&](const std::string& text) {
      for (std::string& move : SplitMoves(game, text)) options.add_only_moves(std::move(move));
    })(list);
    const bool empty = status.ok() && options.only_moves_size() == before;
    return empty ? absl::InvalidArgumentError("name at least one move") : status;
  };
}

}  // namespace

FlagGroup MoveFlags(const std::string& game, v1::SearchOptions& options) {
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
               .set = AddOnlyMoves(game, options),
               .repeats = true},
          }};
}

FlagGroup SkillFlags(v1::SearchOptions& options) {
  return {"Strength",
          {
              {"--skill", "1..10", "Play weaker: 1 loses to a beginner, and 10 is full strength",
               InRange(1U, kFullSkill, [&](uint32_t level) { options.set_skill(level); })},
              {"--seed", "N", "The same seed gives the same move",
               InRange<uint64_t>(0, UINT64_MAX, [&](uint64_t seed) { options.set_seed(seed); })},
          }};
}

}  // namespace cutnode::client
