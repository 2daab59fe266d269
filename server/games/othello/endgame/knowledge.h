// The hot functions, compiled for one kind of processor.
#pragma once

#include <optional>

#include "games/othello/endgame/expansion.h"
#include "games/othello/eval/evaluation.h"
#include "games/othello/eval/shallow_search.h"
#include "games/path.h"
#include "search/expansion.h"

namespace cutnode::othello {

struct Knowledge {
  static Knowledge For(Path path);

  Ply (*take)(Board board, int square);
  // For probes to the end.
  int (*solve_last_moves)(const Position* position, int gamma);
  Verdict (*expand)(const Position* position, int gamma, Expansion* children);
  void (*rank)(const Weights* weights, Board board, int gamma, std::optional<Move> first,
               Expansion* children);
  std::optional<int> (*probcut)(const Weights* weights, const Position* position, int gamma,
                                int pass);
  // For probes with a horizon. `order` lists no pass.
  void (*order)(const Weights* weights, const Position* position, Expansion* children);
  int (*estimate)(const Weights* weights, const Position* position, int depth, Interval window);
};

}  // namespace cutnode::othello
