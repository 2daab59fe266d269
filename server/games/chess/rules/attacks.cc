#include "games/chess/rules/attacks.h"

namespace cutnode::chess {
namespace {

// From `square` in steps of so many files and ranks, up to and with the first occupied square.
constexpr Bitboard Slide(Square square, int files, int ranks, Bitboard occupied = 0) {
  Bitboard reached = 0;
  for (int file = FileOf(square) + files, rank = RankOf(square) + ranks;
       file >= 0 && file < 8 && rank >= 0 && rank < 8 && (reached & occupied) == 0;
       file += files, rank += ranks) {
    reached |= Bit(SquareAt(file, rank));
  }
  return reached;
}

constexpr Bitboard BothWays(Square square, int files, int ranks, Bitboard occupied = 0) {
  return Slide(square, files, ranks, occupied) | Slide(square, -files, -ranks, occupied);
}

constexpr void AddSquare(Square square, AttackTables& tables) {
  tables.diagonal[square] = BothWays(square, 1, 1);
  tables.antidiagonal[square] = BothWays(square, 1, -1);
  for (int files = -2; files <= 2; ++files) {
    for (int ranks = -2; ranks <= 2; ++ranks) {
      const int length_squared = files * files + ranks * ranks;
      if (length_squared == 5) tables.knight[square] |= Slide(square, files, ranks, kEverySquare);
      if (length_squared != 1 && length_squared != 2) continue;
      tables.king[square] |= Slide(square, files, ranks, kEverySquare);
      const Bitboard ray = Slide(square, files, ranks);
      for (const Square through : Squares{ray}) tables.ray[square][through] = ray;
    }
  }
}

constexpr AttackTables MakeTables() {
  AttackTables tables{};
  for (Square square = 0; square < 64; ++square) AddSquare(square, tables);
  for (Bitboard inner = 0; inner < 64; ++inner) {
    const Bitboard rank = inner << 1;
    Bitboard file = 0;
    for (const Square square : Squares{rank}) file |= Bit(SquareAt(0, square));
    for (int place = 0; place < 8; ++place) {
      tables.files_reached[place][AttackTables::LineIndex(rank)] =
          BothWays(SquareAt(place, 0), 1, 0, rank) * FileMask(0);
      tables.a_file_reached[place][AttackTables::AFileIndex(file)] =
          BothWays(SquareAt(0, place), 0, 1, file);
    }
  }
  return tables;
}

}  // namespace

constinit const AttackTables kAttacks = MakeTables();

}  // namespace cutnode::chess
