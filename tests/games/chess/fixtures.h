#pragma once

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "games/chess/family.h"
#include "tests/search/requests.h"

namespace cutnode::chess {

// The sanitizers' builds do a part of the larger tests.
#ifdef NDEBUG
inline constexpr bool kThorough = true;
#else
inline constexpr bool kThorough = false;
#endif

inline Setup<Chess> Open(std::string_view text) {
  return std::get<0>(ChessFamily::Open("", text).value());
}

// Calls `check` with each position of some random games, which often step back.
template <class Check>
void ForRandomPositions(Check check) {
  Dice dice(1);
  for (int game = 0; game < (kThorough ? 60 : 6); ++game) {
    std::vector<Chess::State> line = {Open("").state};
    while (CanMove(line.back().board) && line.size() < 300) {
      const std::span<const uint16_t> trail = line.back().trail();
      const MoveList moves = MovesOn(line.back().board);
      const Move last = trail.size() >= 2 ? trail[trail.size() - 2] : 0;
      const Move back = MakeMove(To(last), From(last));
      const bool steps_back = dice.OneIn(2) && std::ranges::count(moves, back) > 0;
      line.push_back(Chess::Play(line.back(), steps_back ? back : dice.Pick(moves)));
      check(line);
    }
  }
}

// The lines of a public suite; none if CUTNODE_SUITES does not lead to it.
inline std::vector<std::string> SuiteLines(const std::string& name) {
  const char* folder = std::getenv("CUTNODE_SUITES");  // NOLINT(concurrency-mt-unsafe)
  std::vector<std::string> lines;
  if (folder == nullptr) return lines;
  std::ifstream file(std::string(folder) + "/chess/" + name);
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

inline SearchResult Ask(Engine& engine, std::string_view text, SearchOptions options,
                        std::string_view algorithm = "mtdf") {
  return MustSearch(engine, "chess", text, {algorithm, options});
}

inline SearchResult AskForMate(Engine& engine, std::string_view text, int limit,
                               SearchOptions options = {}, std::string_view algorithm = "mtdf") {
  return engine.Search({{"chess", text}, std::string(algorithm), options, false, {}, {}, limit}, {})
      .value();
}

// The value at the end of a line, for the side that starts it, if it ends the game.
inline std::optional<Value> ValueAfter(std::string_view text,
                                       const std::vector<std::string>& line) {
  Chess::State state = Open(text).state;
  for (const std::string& name : line) {
    if (Chess::Outcome(state)) return std::nullopt;
    state = Chess::Play(state, Chess::ParseMove(state, name).value());
  }
  const std::optional<Value> outcome = Chess::Outcome(state);
  return outcome && line.size() % 2 == 1 ? -*outcome : outcome;
}

}  // namespace cutnode::chess
