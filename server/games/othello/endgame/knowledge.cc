#include "games/othello/endgame/knowledge.h"

#include "games/othello/endgame/last_squares.h"
#include "games/othello/endgame/ordering.h"
#include "games/othello/eval/probcut.h"
#include "games/othello/rules/paths.h"

namespace cutnode::othello {
namespace {

template <class P>
int Estimate(const Weights* weights, const Position* position, int depth, Interval window) {
  const Codes codes = CodesOf(position->board);
  return P::template Run<AlphaBeta<P>>(weights, position->board, &codes, position->moves, depth,
                                       window);
}

template <class P>
void OrderMoves(const Weights* weights, const Position* position, Expansion* children) {
  const Board board = position->board;
  OrderForHorizon<P>(*weights, board, CodesOf(board), position->moves, /*evaluate=*/true,
                     *children);
}

template <class P>
Knowledge KnowledgeOn() {
  return {.take = P::template Run<Take<P>>,
          .solve_last_moves = P::template Run<SolveLastMoves<P>>,
          .expand = P::template Run<Expand<P>>,
          .rank = P::template Run<Rank<P>>,
          .probcut = P::template Run<ProbCut<P>>,
          .order = P::template Run<OrderMoves<P>>,
          .estimate = P::template Run<Estimate<P>>};
}

}  // namespace

Knowledge Knowledge::For([[maybe_unused]] Path path) {
#if defined(__x86_64__)
  if (path == Path::kVector) return KnowledgeOn<VectorPath>();
#endif
  return KnowledgeOn<PortablePath>();
}

}  // namespace cutnode::othello
