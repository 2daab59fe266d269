// What one side's pieces are worth by where they stand and what they attack.
#pragma once

#include <array>

#include "games/chess/board.h"
#include "games/chess/score.h"

namespace cutnode::chess {

namespace piece_weights {

// By Piece.
inline constexpr Score kCentrality[] = {{}, {}, {7, 6}, {3, 3}, {1, 0}, {0, 5}, {0, 11}};
inline constexpr Score kMobility[] = {{}, {}, {34, 34}, {52, 56}, {36, 70}, {44, 90}};
inline constexpr int kUsualMoves[] = {0, 0, 4, 6, 6, 12};
inline constexpr int kAssault[] = {0, 0, 7, 5, 7, 10};
inline constexpr int kSafeCheck[] = {0, 0, 14, 8, 15, 12};

inline constexpr Score kUndeveloped{-12, 0};
inline constexpr Score kOutpost{20, 12};
inline constexpr Score kBishopPair{28, 50};
inline constexpr Score kRookOnHalfOpenFile{13, 7};
inline constexpr Score kRookOnOpenFile{29, 9};
inline constexpr Score kRookOnSeventh{10, 20};
inline constexpr int kKingOnFile[8] = {14, 30, 12, -14, -4, -8, 32, 16};
inline constexpr int kKingForEachRank = -22;

inline constexpr Score kThreatByPawn{48, 34};
inline constexpr Score kThreatByLesser{34, 26};
inline constexpr Score kThreatToUnguarded{16, 18};

inline constexpr int kAssaultOnSquare = 2;
inline constexpr int kAssaultOnWeakSquare = 5;
inline constexpr int kMaxAssault = 80;

}  // namespace piece_weights

// By Piece and its number of moves. Each further move adds less than the one before.
inline constexpr auto kMobilityScores = [] {
  std::array<std::array<Score, 28>, kKing> scores{};
  for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
    const Score weight = piece_weights::kMobility[piece];
    const int usual = piece_weights::kUsualMoves[piece];
    for (int moves = 0; moves < 28; ++moves) {
      scores[piece][moves] = {weight.opening * (moves - usual) / (moves + usual + 2),
                              weight.ending * (moves - usual) / (moves + usual + 2)};
    }
  }
  return scores;
}();

struct Activity {
  Score score;
  std::array<Bitboard, kKing + 1> attacks{};  // By Piece.
  Bitboard attacked = 0;
  Bitboard attacked_twice = 0;
  int assault = 0;  // Of the pieces that bear on the other king.

  void AddAttacks(Piece piece, Bitboard squares) {
    attacks[piece] |= squares;
    attacked_twice |= attacked & squares;
    attacked |= squares;
  }
};

template <Color kUs>
Score RookPlace(const Board& board, Square rook) {
  namespace w = piece_weights;
  const Bitboard pawns = board.pieces[kPawn] & FileMask(FileOf(rook));
  Score score = RankOf(rook) == RankFor(kUs, 6) ? w::kRookOnSeventh : Score{};
  if ((pawns & board.colors[kUs]) == 0) {
    score += pawns == 0 ? w::kRookOnOpenFile : w::kRookOnHalfOpenFile;
  }
  return score;
}

template <Color kUs>
Activity ActivityOf(const Board& board) {
  namespace w = piece_weights;
  constexpr Color kThem = Other(kUs);
  const Square king = board.King(kUs);
  const Bitboard their_pawn_attacks = PawnAttacks(kThem, board.Of(kThem, kPawn));
  const Bitboard room = ~(their_pawn_attacks | board.Of(kUs, kPawn) | Bit(king));
  const Bitboard ring = KingAttacks(board.King(kThem));
  const Bitboard zone = ring | Forward(kThem, ring);

  Activity activity;
  activity.AddAttacks(kPawn, PawnAttacks(kUs, board.Of(kUs, kPawn)));
  activity.AddAttacks(kKing, KingAttacks(king));
  Score score = w::kCentrality[kKing] * Centrality(king);
  score.opening += w::kKingOnFile[FileOf(king)] + w::kKingForEachRank * RankFor(kUs, RankOf(king));
#pragma GCC unroll 4
  for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
    for (const Square square : Squares{board.Of(kUs, piece)}) {
      const Bitboard attacks =
          Attacks(kUs, piece, square, board.occupied() ^ board.Of(kUs, kQueen));
      activity.AddAttacks(piece, attacks);
      score += w::kCentrality[piece] * (Centrality(square) - 3) +
               kMobilityScores[piece][Count(attacks & room)];
      if ((attacks & zone) != 0) activity.assault += w::kAssault[piece];
      if (piece == kRook) score += RookPlace<kUs>(board, square);
    }
  }

  const Bitboard minors = board.Of(kUs, kKnight) | board.Of(kUs, kBishop);
  const Bitboard outposts = activity.attacks[kPawn] & Ahead(kUs, RankMask(RankFor(kUs, 2))) &
                            ~(their_pawn_attacks | Ahead(kThem, their_pawn_attacks));
  score += w::kUndeveloped * Count(minors & RankMask(RankFor(kUs, 0))) +
           w::kOutpost * Count(board.Of(kUs, kKnight) & outposts);
  if (Several(board.Of(kUs, kBishop))) score += w::kBishopPair;
  activity.score = score;
  return activity;
}

template <Color kUs>
Score Threats(const Board& board, const Activity& ours, const Activity& theirs) {
  namespace w = piece_weights;
  const Bitboard targets = board.colors[Other(kUs)] & ~board.pieces[kKing];
  const Bitboard by_lesser =
      ((ours.attacks[kKnight] | ours.attacks[kBishop]) & board.straight_sliders()) |
      (ours.attacks[kRook] & board.pieces[kQueen]);
  return w::kThreatByPawn * Count(targets & ~board.pieces[kPawn] & ours.attacks[kPawn]) +
         w::kThreatByLesser * Count(targets & by_lesser) +
         w::kThreatToUnguarded * Count(targets & ours.attacked & ~theirs.attacked);
}

// The danger to the other king grows as the square of what bears on it.
template <Color kUs>
Score Assault(const Board& board, const Activity& ours, const Activity& theirs) {
  namespace w = piece_weights;
  const Square king = board.King(Other(kUs));
  const Bitboard pressed = KingAttacks(king) & ours.attacked;
  const Bitboard weak = pressed & ~theirs.attacked_twice;
  const Bitboard safe = ~board.colors[kUs] & (~theirs.attacked | (weak & ours.attacked_twice));
  int assault =
      ours.assault + w::kAssaultOnSquare * Count(pressed) + w::kAssaultOnWeakSquare * Count(weak);
#pragma GCC unroll 4
  for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
    if ((Attacks(kUs, piece, king, board.occupied()) & ours.attacks[piece] & safe) != 0) {
      assault += w::kSafeCheck[piece];
    }
  }
  assault = std::min(board.Of(kUs, kQueen) != 0 ? assault : assault / 2, w::kMaxAssault);
  return {assault * assault / 12, assault / 2};
}

}  // namespace cutnode::chess
