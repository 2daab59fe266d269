// The hot functions, compiled for one kind of processor.
#pragma once

#include <optional>

#include "games/othello/evaluation.h"
#include "games/othello/expansion.h"
#include "games/othello/lookahead.h"
#include "games/path.h"
#include "search/sifting.h"

namespace cutnode::othello {

struct Knowledge {
  static Knowledge For(Path path);

  Bits (*flips)(Board board, int square);
  int (*finish)(Board board, int gamma);
  Verdict (*expand)(const Weights* weights, Board board, int gamma, Expansion* children);
  void (*rank)(const Weights* weights, Board board, int gamma, std::optional<Move> first,
               Expansion* children);
  void (*order)(const Weights* weights, Board board, Expansion* children);
  int (*estimate)(const Weights* weights, Board board, int depth, Interval window);
  std::optional<int> (*foresee)(const Weights* weights, Board board, int gamma, int pass);
};

}  // namespace cutnode::othello
