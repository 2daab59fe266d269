// The hot functions, compiled for one kind of processor.
#pragma once

#include <optional>

#include "games/othello/endgame/expansion.h"
#include "games/othello/eval/evaluation.h"
#include "games/othello/eval/lookahead.h"
#include "games/path.h"
#include "search/sifting.h"

namespace cutnode::othello {

struct Knowledge {
  static Knowledge For(Path path);

  Ply (*take)(Board board, int square);
  // For probes to the end.
  int (*finish)(const Position* position, int gamma);
  Verdict (*expand)(const Position* position, int gamma, Expansion* children);
  void (*rank)(const Weights* weights, Board board, int gamma, std::optional<Move> first,
               Expansion* children);
  std::optional<int> (*foresee)(const Weights* weights, const Position* position, int gamma,
                                int rehearsal);
  // For probes with a horizon. `order` lists no pass.
  void (*order)(const Weights* weights, const Position* position, Expansion* children);
  int (*estimate)(const Weights* weights, const Position* position, int depth, Interval window);
};

}  // namespace cutnode::othello
