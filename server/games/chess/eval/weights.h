// What each term of the evaluation is worth to the side that has it.
#pragma once

#include <array>
#include <cstddef>

#include "games/chess/eval/score.h"

namespace cutnode::chess {

template <size_t kSize>
using Scores = std::array<Score, kSize>;

// Ranks count from a side's own edge, and lists of pieces run from the least.
struct Weights {
  Score tempo;
  Scores<5> material;
  Scores<6 * 8> rank;  // By piece, and then by rank.
  Scores<6 * 4> file;  // By piece, and then by the files to the nearer edge.

  Score isolated;
  Score doubled;
  Score backward;
  Scores<8> connected;  // These four by rank.
  Scores<8> passed;
  Scores<8> passed_unblocked;
  Scores<8> passed_unopposed;  // Nothing stands on its way, or attacks it.
  // For each step between a king and a passed pawn, times the ranks that this has gained.
  Score passed_own_king;
  Score passed_other_king;
  Score unstoppable;
  // By how far ahead of the king the nearest pawn is, its own or the other side's, on each of the
  // three files around it. The last is for none.
  Scores<5> shelter;
  Scores<5> storm;

  Scores<4> mobility;  // From the knight on.
  Score outpost;
  Score bishop_pair;
  Score pawn_on_bishops_colour;
  Score rook_on_half_open_file;
  Score rook_on_open_file;

  // For the side that is not to move, and for the side that is.
  Scores<2> threat_by_pawn;
  Scores<2> threat_by_lesser;
  Scores<2> threat_to_loose_piece;
  Scores<2> threat_to_loose_pawn;

  // These add up to the danger to the other king, which counts by its square.
  Scores<4> attacker;
  Scores<4> safe_check;
  Score pressed_square;
  Score weak_square;
  Score no_queen;
  Score aimed_square;    // For each piece, each square near the king that it attacks.
  Score guarded_check;   // For each kind of piece that has only such.
  Score bare_file;       // Each of the three around the king that has no pawn of its side.
  Score guarded_square;  // Each beside the king that a knight or bishop of its side guards.
  Score any_danger;

  Scores<4> from_own_king;  // From the knight on, for each step.
  Scores<4> from_other_king;
  Score behind_pawn;  // A knight or bishop.
  Score threat_by_push;
  Score contested_square;
};

extern const Weights kWeights;

}  // namespace cutnode::chess
