#pragma once

#include <array>

#include "games/chess/rules/attacks.h"
#include "games/chess/rules/bitboard.h"
#include "games/chess/rules/move.h"

namespace cutnode::chess {

// All that two positions must share to be a repetition: the pieces, the turn and the rights.
struct Board {
  std::array<Bitboard, kKing + 1> pieces{};  // Of both colours, by Piece.
  std::array<Bitboard, 2> colors{};
  Bitboard castling = 0;    // The rooks that may still castle.
  Bitboard en_passant = 0;  // The square that a pawn has just passed, if taking it is legal.
  Bitboard checkers = 0;
  std::array<Piece, 64> at{};
  Color mover = kWhite;

  Bitboard occupied() const { return colors[kWhite] | colors[kBlack]; }
  Bitboard own() const { return colors[mover]; }
  Bitboard theirs() const { return colors[Other(mover)]; }
  Bitboard Of(Color color, Piece piece) const { return colors[color] & pieces[piece]; }
  Bitboard diagonal_sliders() const { return pieces[kBishop] | pieces[kQueen]; }
  Bitboard straight_sliders() const { return pieces[kRook] | pieces[kQueen]; }
  Square King(Color color) const { return First(Of(color, kKing)); }
  Color ColorAt(Square square) const {
    return (colors[kWhite] & Bit(square)) != 0 ? kWhite : kBlack;
  }

  // Of both colours, if just the squares `blockers` were occupied.
  Bitboard SlidersAttacking(Square square, Bitboard blockers) const {
    return (BishopAttacks(square, blockers) & diagonal_sliders()) |
           (RookAttacks(square, blockers) & straight_sliders());
  }
  Bitboard Attackers(Square square, Bitboard blockers) const {
    return SlidersAttacking(square, blockers) | (KnightAttacks(square) & pieces[kKnight]) |
           (KingAttacks(square) & pieces[kKing]) |
           (PawnAttacks(kWhite, Bit(square)) & Of(kBlack, kPawn)) |
           (PawnAttacks(kBlack, Bit(square)) & Of(kWhite, kPawn));
  }
  Bitboard CheckersOf(Color color) const {
    return Attackers(King(color), occupied()) & colors[Other(color)];
  }

  bool IsCastling(Move move) const {
    return at[From(move)] == kKing && (To(move) == From(move) + 2 || To(move) == From(move) - 2);
  }
  bool IsEnPassant(Move move) const {
    return Bit(To(move)) == en_passant && at[From(move)] == kPawn;
  }
  Piece Victim(Move move) const { return IsEnPassant(move) ? kPawn : at[To(move)]; }

  // The mover's pawns that may take on the square `passed`.
  Bitboard EnPassantTakers(Bitboard passed) const;

  // `move` is legal.
  void Play(Move move);
  // The first half of that, which leaves the turn, the checkers and the right to take en passant.
  void MovePieces(Move move) {
    const Square from = From(move);
    const Square to = To(move);
    const Piece piece = at[from];
    if ((castling | en_passant) != 0) {
      if (IsEnPassant(move)) Remove(Other(mover), SquareAt(FileOf(to), RankOf(from)));
      if (IsCastling(move)) {
        Remove(mover, SquareAt(to > from ? 7 : 0, RankOf(from)));
        Put(mover, kRook, (from + to) / 2);
      }
      castling &= ~(Bit(from) | Bit(to) | (piece == kKing ? RankMask(RankFor(mover, 0)) : 0));
    }
    Remove(Other(mover), to);
    Remove(mover, from);
    Put(mover, Promotion(move) == kNoPiece ? piece : Promotion(move), to);
  }
  // Takes back a move that was no capture, no pawn's and changed no right.
  void TakeBack(Move move);
  // Gives the other side the turn. `passed` is the square that a pawn has just passed, if any.
  void EndTurn(Bitboard passed = 0);

  void Put(Color color, Piece piece, Square square) {
    pieces[piece] |= Bit(square);
    colors[color] |= Bit(square);
    at[square] = piece;
  }
  // The square may be empty.
  void Remove(Color color, Square square) {
    pieces[at[square]] &= ~Bit(square);
    colors[color] &= ~Bit(square);
    at[square] = kNoPiece;
  }
};

}  // namespace cutnode::chess
