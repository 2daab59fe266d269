// The squares that a piece attacks.
//
// One multiplication gathers the six inner squares of a line into an index ("kindergarten"
// bitboards). That needs no special instruction, and tables small enough to be made by the
// compiler.
#pragma once

#include "games/chess/rules/bitboard.h"
#include "games/chess/rules/move.h"

namespace cutnode::chess {

struct AttackTables {
  Bitboard knight[64];
  Bitboard king[64];
  // The lines through a square, without it.
  Bitboard diagonal[64];
  Bitboard antidiagonal[64];
  // By a slider's file and its line's index: the files that it reaches.
  Bitboard files_reached[8][64];
  // By a slider's rank and its file's index: the squares that it would reach on the a-file.
  Bitboard a_file_reached[8][64];
  // From the first square through the second to the edge, without the first. Empty if on no line.
  Bitboard ray[64][64];

  // For a line with one square on each file.
  static constexpr Bitboard LineIndex(Bitboard line) { return line * FileMask(1) >> 58; }
  static constexpr Bitboard AFileIndex(Bitboard file) { return file * 0x0080402010080400 >> 58; }
};

extern const AttackTables kAttacks;

inline Bitboard Ray(Square from, Square through) { return kAttacks.ray[from][through]; }
inline Bitboard Between(Square one, Square other) { return Ray(one, other) & Ray(other, one); }

constexpr Bitboard PawnAttacks(Color color, Bitboard pawns) {
  return Sideways(Forward(color, pawns));
}
inline Bitboard KnightAttacks(Square square) { return kAttacks.knight[square]; }
inline Bitboard KingAttacks(Square square) { return kAttacks.king[square]; }

inline Bitboard LineAttacks(Square square, Bitboard line, Bitboard occupied) {
  return line & kAttacks.files_reached[FileOf(square)][AttackTables::LineIndex(line & occupied)];
}

inline Bitboard BishopAttacks(Square square, Bitboard occupied) {
  return LineAttacks(square, kAttacks.diagonal[square], occupied) |
         LineAttacks(square, kAttacks.antidiagonal[square], occupied);
}

inline Bitboard RookAttacks(Square square, Bitboard occupied) {
  const Bitboard index = AttackTables::AFileIndex(occupied >> FileOf(square) & FileMask(0));
  return LineAttacks(square, RankMask(RankOf(square)), occupied) |
         kAttacks.a_file_reached[RankOf(square)][index] << FileOf(square);
}

[[gnu::always_inline]] inline Bitboard Attacks(Color color, Piece piece, Square square,
                                               Bitboard occupied) {
  switch (piece) {
    case kPawn:
      return PawnAttacks(color, Bit(square));
    case kKnight:
      return KnightAttacks(square);
    case kBishop:
      return BishopAttacks(square, occupied);
    case kRook:
      return RookAttacks(square, occupied);
    case kQueen:
      return BishopAttacks(square, occupied) | RookAttacks(square, occupied);
    default:
      return KingAttacks(square);
  }
}

}  // namespace cutnode::chess
