// What one side's pawns are worth beyond their material.
#pragma once

#include "games/chess/board.h"
#include "games/chess/score.h"

namespace cutnode::chess {

namespace pawn_weights {

inline constexpr Score kIsolated{-9, -13};
inline constexpr Score kDoubled{-9, -19};
inline constexpr Score kSupported{8, 6};
inline constexpr Score kAbreast{3, 2};  // For each rank gained.
inline constexpr Score kInCentre{16, 0};
inline constexpr Score kNearCentre{6, 0};

// A passed pawn's weights count for each unit of its urgency, which grows with its rank.
inline constexpr int kUrgency[8] = {0, 1, 1, 2, 5, 9, 14, 0};
inline constexpr Score kPassed{5, 6};
inline constexpr Score kFreeToStep{2, 3};
inline constexpr Score kUnstoppable{0, 450};

// By how many ranks ahead of the king the nearest pawn of a file beside it stands.
inline constexpr int kShelter[8] = {-6, 0, -9, -19, -24, -26, -26, -26};
inline constexpr int kNoShelter = -30;

}  // namespace pawn_weights

template <Color kUs>
Score PassedPawn(const Board& board, Square pawn) {
  namespace w = pawn_weights;
  constexpr Color kThem = Other(kUs);
  const int rank = RankFor(kUs, RankOf(pawn));
  const Square stop = First(Forward(kUs, Bit(pawn)));
  const int escort = 2 * Distance(board.King(kThem), stop) - Distance(board.King(kUs), stop);
  Score score = w::kPassed + Score{0, escort - 3};
  if (board.at[stop] == kNoPiece) score += w::kFreeToStep;
  score = score * w::kUrgency[rank];

  // The rule of the square.
  const Bitboard chasers = board.colors[kThem] & ~board.pieces[kPawn];
  if (!Several(chasers) && (Ahead(kUs, Bit(pawn)) & board.occupied()) == 0) {
    const int chase = Distance(First(chasers), SquareAt(FileOf(pawn), RankFor(kUs, 7)));
    if (chase - static_cast<int>(board.mover == kThem) > 7 - rank) score += w::kUnstoppable;
  }
  return score;
}

template <Color kUs>
Score Shelter(const Board& board) {
  const Square king = board.King(kUs);
  const Bitboard rank = RankMask(RankOf(king));
  const Bitboard cover = board.Of(kUs, kPawn) & (rank | Ahead(kUs, rank));
  const Bitboard nearest = cover & ~Ahead(kUs, cover);
  const int middle = std::clamp(FileOf(king), 1, 6);
  int shelter = 0;
  for (int file = middle - 1; file <= middle + 1; ++file) {
    const Bitboard pawn = nearest & FileMask(file);
    shelter += pawn == 0 ? pawn_weights::kNoShelter
                         : pawn_weights::kShelter[Gap(RankOf(First(pawn)), RankOf(king))];
  }
  return {shelter, 0};
}

template <Color kUs>
Score Pawns(const Board& board) {
  namespace w = pawn_weights;
  constexpr Color kThem = Other(kUs);
  constexpr Bitboard kMiddleFiles = FileMask(3) | FileMask(4);
  constexpr Bitboard kCentre = kMiddleFiles & (RankMask(3) | RankMask(4));
  constexpr Bitboard kNearCentre = (Sideways(kCentre) | Forward(kThem, kCentre)) & ~kCentre;
  const Bitboard pawns = board.Of(kUs, kPawn);
  const Bitboard behind = Ahead(kThem, pawns);
  const Bitboard opposed = Ahead(kThem, board.Of(kThem, kPawn));

  Score score = Shelter<kUs>(board) + w::kDoubled * Count(pawns & behind) +
                w::kIsolated * Count(pawns & ~Sideways(behind | Ahead(kUs, behind))) +
                w::kSupported * Count(pawns & PawnAttacks(kUs, pawns)) +
                w::kInCentre * Count(pawns & kCentre) + w::kNearCentre * Count(pawns & kNearCentre);
  for (const Square pawn : Squares{pawns & Sideways(pawns) & ~RankMask(RankFor(kUs, 1))}) {
    score += w::kAbreast * (RankFor(kUs, RankOf(pawn)) - 1);
  }
  for (const Square pawn : Squares{pawns & ~(behind | opposed | Sideways(opposed))}) {
    score += PassedPawn<kUs>(board, pawn);
  }
  return score;
}

}  // namespace cutnode::chess
