// What one side's pawns are worth by how they stand to each other and to the kings.
#pragma once

#include <algorithm>

#include "games/chess/eval/weights.h"
#include "games/chess/rules/board.h"

namespace cutnode::chess {

// `contested` is what the other side attacks.
template <Color kUs>
Score PassedPawn(const Board& board, Square pawn, Bitboard contested, const Weights& w) {
  constexpr Color kThem = Other(kUs);
  const int rank = RankFor(kUs, RankOf(pawn));
  const Square stop = First(Forward(kUs, Bit(pawn)));
  const Bitboard way = Ahead(kUs, Bit(pawn));
  Score score = w.passed[rank] + (w.passed_own_king * Distance(board.King(kUs), stop) +
                                  w.passed_other_king * Distance(board.King(kThem), stop)) *
                                     (rank - 1);
  if (board.at[stop] == kNoPiece) score += w.passed_unblocked[rank];
  if ((way & (board.colors[kThem] | contested)) == 0) score += w.passed_unopposed[rank];

  // The rule of the square.
  const Bitboard chasers = board.colors[kThem] & ~board.pieces[kPawn];
  if (!Several(chasers) && (way & board.occupied()) == 0) {
    const int chase = Distance(First(chasers), SquareAt(FileOf(pawn), RankFor(kUs, 7)));
    if (chase - static_cast<int>(board.mover == kThem) > 7 - rank) score += w.unstoppable;
  }
  return score;
}

template <Color kUs>
Score Shelter(const Board& board, const Weights& w) {
  const Square king = board.King(kUs);
  const Bitboard front = RankMask(RankOf(king)) | Ahead(kUs, RankMask(RankOf(king)));
  const int middle = std::clamp(FileOf(king), 1, 6);
  Score score;
  for (const Color color : {kUs, Other(kUs)}) {
    const Bitboard pawns = board.Of(color, kPawn) & front;
    const Bitboard nearest = pawns & ~Ahead(kUs, pawns);
    for (int file = middle - 1; file <= middle + 1; ++file) {
      const Bitboard pawn = nearest & FileMask(file);
      const int gap = pawn == 0 ? 4 : std::min(Gap(RankOf(First(pawn)), RankOf(king)), 4);
      score += (color == kUs ? w.shelter : w.storm)[gap];
    }
  }
  return score;
}

template <Color kUs>
Score Pawns(const Board& board, Bitboard contested, const Weights& w) {
  constexpr Color kThem = Other(kUs);
  const Bitboard pawns = board.Of(kUs, kPawn);
  const Bitboard theirs = board.Of(kThem, kPawn);
  const Bitboard behind = Ahead(kThem, pawns);
  const Bitboard opposed = Ahead(kThem, theirs);
  const Bitboard unsupportable = pawns & ~Sideways(pawns | Ahead(kUs, pawns));

  Score score = Shelter<kUs>(board, w) + w.doubled * Count(pawns & behind) +
                w.isolated * Count(unsupportable & ~Sideways(behind)) +
                w.backward * Count(Forward(kUs, unsupportable) & PawnAttacks(kThem, theirs));
  for (const Square pawn : Squares{pawns & (Sideways(pawns) | PawnAttacks(kUs, pawns))}) {
    score += w.connected[RankFor(kUs, RankOf(pawn))];
  }
  for (const Square pawn : Squares{pawns & ~(behind | opposed | Sideways(opposed))}) {
    score += PassedPawn<kUs>(board, pawn, contested, w);
  }
  return score;
}

}  // namespace cutnode::chess
