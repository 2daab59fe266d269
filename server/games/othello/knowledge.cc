#include "games/othello/knowledge.h"

#include "games/othello/foresight.h"
#include "games/othello/last_squares.h"
#include "games/othello/ordering.h"
#include "games/othello/paths.h"

namespace cutnode::othello {
namespace {

template <class P>
int Estimate(const Weights* weights, Board board, int depth, Interval window) {
  const Codes codes = CodesOf(board);
  return P::template Run<LookAhead<P>>(weights, board, &codes, depth, window);
}

template <class P>
void Order(const Weights* weights, Board board, Expansion* children) {
  const Bits moves = P::Moves(board);
  OrderForHorizon<P>(*weights, board, CodesOf(board), moves, /*evaluate=*/true, *children);
  if (moves == 0 && P::Moves(board.Passed()) != 0) children->Add(kPass, 0);
}

template <class P>
Knowledge KnowledgeOn() {
  return {.flips = P::template Run<P::Flips>,
          .finish = P::template Run<Finish<P>>,
          .expand = P::template Run<Expand<P>>,
          .rank = P::template Run<Rank<P>>,
          .order = P::template Run<Order<P>>,
          .estimate = P::template Run<Estimate<P>>,
          .foresee = P::template Run<Foresee<P>>};
}

}  // namespace

Knowledge Knowledge::For([[maybe_unused]] Path path) {
#if defined(__x86_64__)
  if (path == Path::kVector) return KnowledgeOn<VectorPath>();
#endif
  return KnowledgeOn<PortablePath>();
}

}  // namespace cutnode::othello
