#include "games/chess/endgame/initiative.h"

#include <bit>
#include <cstdint>

#include "games/chess/rules/moves.h"

namespace cutnode::chess {
namespace {

// Fitted to the fewest nodes on chess problems. Each is for a 16th of an octave.
constexpr int kLegalMoves = 150;
constexpr int kLaterMoves = 90;
constexpr int kChecksAgainst = -200;

struct Mobility {
  int moves = 0;
  int checks = 0;
};

// Heeds no pin or check, and only the plain moves of all but the king.
Mobility MobilityOf(const Board& board, Color color) {
  const Bitboard occupied = board.occupied();
  const Square king = board.King(Other(color));
  const Bitboard pawns = board.Of(color, kPawn);
  Mobility mobility;
  const auto add = [&](Piece piece, Bitboard targets) {
    mobility.moves += Count(targets);
    mobility.checks += Count(targets & Attacks(Other(color), piece, king, occupied));
  };
  add(kPawn, (Forward(color, pawns) & ~occupied) |
                 (PawnAttacks(color, pawns) & board.colors[Other(color)]));
#pragma GCC unroll 4
  for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
    for (const Square from : Squares{board.Of(color, piece)}) {
      add(piece, Attacks(color, piece, from, occupied) & ~board.colors[color]);
    }
  }
  return mobility;
}

// Of `count` + 1. A float's high bits are much like its logarithm.
int SixteenthOctaves(int count) {
  return static_cast<int>(std::bit_cast<uint32_t>(static_cast<float>(count + 1)) >> 19) - 127 * 16;
}

}  // namespace

int Initiative(const Board& board) {
  const int moves = MobilityOf(board, board.mover).moves +
                    Count(KingAttacks(board.King(board.mover)) & ~board.own());
  const int legal = board.checkers != 0 ? static_cast<int>(MovesOn(board).size()) : moves;
  return kLegalMoves * SixteenthOctaves(legal) + kLaterMoves * SixteenthOctaves(moves) +
         kChecksAgainst * SixteenthOctaves(MobilityOf(board, Other(board.mover)).checks);
}

}  // namespace cutnode::chess
