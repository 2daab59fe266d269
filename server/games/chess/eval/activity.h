// What one side's pieces are worth by where they stand and what they attack.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "games/chess/eval/weights.h"
#include "games/chess/rules/board.h"

namespace cutnode::chess {

// By a piece's number of moves, in 64ths of its weight. Each further move adds less than the last.
inline constexpr auto kMobility = [] {
  std::array<int, 28> shares{};
  for (int moves = 0; moves < 28; ++moves) shares[moves] = 64 * (moves - 6) / (moves + 7);
  return shares;
}();

struct Activity {
  Score score;
  Score danger;                               // To the other king.
  std::array<Bitboard, kKing + 1> attacks{};  // By Piece.
  Bitboard attacked = 0;
  Bitboard attacked_twice = 0;
  std::array<uint8_t, 64> moves{};  // By the square of a knight, bishop, rook or queen.

  void AddAttacks(Piece piece, Bitboard squares) {
    attacks[piece] |= squares;
    attacked_twice |= attacked & squares;
    attacked |= squares;
  }
};

// Of both colours. Pawns' attacks are left out.
inline Bitboard AttackedByLesserPiece(const Board& board, const Activity& side) {
  return ((side.attacks[kKnight] | side.attacks[kBishop]) & board.straight_sliders()) |
         (side.attacks[kRook] & board.pieces[kQueen]);
}

inline Score Placement(Color color, Piece piece, Square square, const Weights& w) {
  return w.rank[8 * (piece - kPawn) + RankFor(color, RankOf(square))] +
         w.file[4 * (piece - kPawn) + Inwardness(FileOf(square))];
}

// Of a bishop or a rook.
inline Score AmongPawns(const Board& board, Color color, Square square, const Weights& w) {
  const Bitboard own = board.Of(color, kPawn);
  if (board.at[square] == kBishop) {
    const Bitboard shade = (Bit(square) & kLightSquares) != 0 ? kLightSquares : ~kLightSquares;
    return w.pawn_on_bishops_colour * Count(own & shade);
  }
  const Bitboard file = FileMask(FileOf(square));
  if ((own & file) != 0) return {};
  return (board.pieces[kPawn] & file) == 0 ? w.rook_on_open_file : w.rook_on_half_open_file;
}

template <Color kUs>
Activity ActivityOf(const Board& board, const Weights& w) {
  constexpr Color kThem = Other(kUs);
  const Square king = board.King(kUs);
  const Bitboard their_pawn_attacks = PawnAttacks(kThem, board.Of(kThem, kPawn));
  const Bitboard room = ~(their_pawn_attacks | board.Of(kUs, kPawn) | Bit(king));
  const Bitboard blockers = board.occupied() ^ board.Of(kUs, kQueen);
  const Bitboard ring = KingAttacks(board.King(kThem));
  const Bitboard zone = ring | Forward(kThem, ring);

  Activity activity;
  activity.AddAttacks(kPawn, PawnAttacks(kUs, board.Of(kUs, kPawn)));
  activity.AddAttacks(kKing, KingAttacks(king));
  Score score = Placement(kUs, kKing, king, w);
  for (const Square pawn : Squares{board.Of(kUs, kPawn)}) {
    score += w.material[0] + Placement(kUs, kPawn, pawn, w);
  }
  Score mobility;
#pragma GCC unroll 4
  for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
    for (const Square square : Squares{board.Of(kUs, piece)}) {
      const Bitboard attacks = Attacks(kUs, piece, square, blockers);
      activity.AddAttacks(piece, attacks);
      score += w.material[piece - kPawn] + Placement(kUs, piece, square, w);
      activity.moves[square] = static_cast<uint8_t>(Count(attacks & room));
      mobility += w.mobility[piece - kKnight] * kMobility[activity.moves[square]];
      score += w.from_own_king[piece - kKnight] * (Distance(square, king) - 3) +
               w.from_other_king[piece - kKnight] * (Distance(square, board.King(kThem)) - 5);
      if ((attacks & zone) != 0) {
        activity.danger += w.attacker[piece - kKnight] + w.aimed_square * Count(attacks & zone);
      }
      if (piece == kBishop || piece == kRook) score += AmongPawns(board, kUs, square, w);
    }
  }

  const Bitboard outposts = activity.attacks[kPawn] & Ahead(kUs, RankMask(RankFor(kUs, 2))) &
                            ~(their_pawn_attacks | Ahead(kThem, their_pawn_attacks));
  score += mobility / 64 + w.outpost * Count(board.Of(kUs, kKnight) & outposts);
  const Bitboard minors = board.Of(kUs, kKnight) | board.Of(kUs, kBishop);
  score += w.behind_pawn * Count(Forward(kUs, minors) & board.pieces[kPawn]);
  activity.score = Several(board.Of(kUs, kBishop)) ? score + w.bishop_pair : score;
  return activity;
}

template <Color kUs>
Score Pressure(const Board& board, const Activity& ours, const Activity& theirs, const Weights& w) {
  const size_t to_move = board.mover == kUs ? 1 : 0;
  const Bitboard pawns = board.Of(Other(kUs), kPawn);
  const Bitboard pieces = board.colors[Other(kUs)] & ~(pawns | board.pieces[kKing]);
  const Bitboard loose = ours.attacked & ~theirs.attacked;
  const Bitboard pushes = Forward(kUs, board.Of(kUs, kPawn)) & ~board.occupied() &
                          ~theirs.attacks[kPawn] & (ours.attacked | ~theirs.attacked);
  const Bitboard contested = ours.attacked & theirs.attacked & ~theirs.attacks[kPawn] &
                             (ours.attacked_twice | ~theirs.attacked_twice);
  return w.threat_by_push * Count(pieces & PawnAttacks(kUs, pushes)) +
         w.contested_square * Count(contested) +
         w.threat_by_pawn[to_move] * Count(pieces & ours.attacks[kPawn]) +
         w.threat_by_lesser[to_move] * Count(pieces & AttackedByLesserPiece(board, ours)) +
         w.threat_to_loose_piece[to_move] * Count(pieces & loose) +
         w.threat_to_loose_pawn[to_move] * Count(pawns & loose);
}

template <Color kUs>
Score Assault(const Board& board, const Activity& ours, const Activity& theirs, const Weights& w) {
  const Square king = board.King(Other(kUs));
  const Bitboard pressed = KingAttacks(king) & ours.attacked;
  const Bitboard weak = pressed & ~theirs.attacked_twice;
  const Bitboard safe = ~board.colors[kUs] & (~theirs.attacked | (weak & ours.attacked_twice));
  Score danger = ours.danger + w.pressed_square * Count(pressed) + w.weak_square * Count(weak);
  const Bitboard guarded = KingAttacks(king) & (theirs.attacks[kKnight] | theirs.attacks[kBishop]);
  const Bitboard shielded = Ahead(kUs, board.Of(Other(kUs), kPawn));
  danger += w.any_danger + w.guarded_square * Count(guarded) +
            w.bare_file * Count((Bit(king) | Sideways(Bit(king))) & ~shielded);
#pragma GCC unroll 4
  for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
    const Bitboard checks = Attacks(kUs, piece, king, board.occupied()) & ours.attacks[piece];
    if (checks == 0) continue;
    danger += (checks & safe) != 0 ? w.safe_check[piece - kKnight] : w.guarded_check;
  }
  if (board.Of(kUs, kQueen) == 0) danger += w.no_queen;
  const auto squared = [](int units) {
    const int bounded = std::clamp(units, 0, 400);
    return bounded * bounded / 192;
  };
  return {squared(danger.opening), squared(danger.ending)};
}

}  // namespace cutnode::chess
