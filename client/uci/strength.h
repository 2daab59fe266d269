// UCI_Elo, in terms of the server's levels of skill.
#pragma once

#include <array>
#include <cstdint>

namespace cutnode::client::uci {

struct Rating {
  int64_t skill;
  int64_t elo;
};

// From the matches in docs/uci.md. The levels are consecutive.
inline constexpr auto kRatings = std::to_array<Rating>({{5, 770}, {6, 1160}, {7, 1740}, {8, 1860}});

// The level for one move. Between two ratings `lot` chooses, and the nearer level is the likelier.
int64_t SkillAt(int64_t elo, uint64_t lot);

}  // namespace cutnode::client::uci
