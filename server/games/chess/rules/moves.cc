#include "games/chess/rules/moves.h"

namespace cutnode::chess {
namespace {

// The mover's pieces that alone shield their king from a slider.
Bitboard Pinned(const Board& board, Square king) {
  Bitboard pinned = 0;
  for (const Square slider : Squares{board.SlidersAttacking(king, 0) & board.theirs()}) {
    const Bitboard shield = Between(king, slider) & board.occupied();
    if (!Several(shield)) pinned |= shield;
  }
  return pinned & board.own();
}

// What the other side would attack if the mover's king were not in the way.
Bitboard Unsafe(const Board& board, Square king) {
  const Color them = Other(board.mover);
  const Bitboard blockers = board.occupied() ^ Bit(king);
  Bitboard unsafe = KingAttacks(board.King(them)) | PawnAttacks(them, board.Of(them, kPawn));
  for (const Square from : Squares{board.Of(them, kKnight)}) unsafe |= KnightAttacks(from);
  for (const Square from : Squares{board.theirs() & board.diagonal_sliders()}) {
    unsafe |= BishopAttacks(from, blockers);
  }
  for (const Square from : Squares{board.theirs() & board.straight_sliders()}) {
    unsafe |= RookAttacks(from, blockers);
  }
  return unsafe;
}

Bitboard KingTargets(const Board& board, Square king, Bitboard wanted) {
  Bitboard targets = KingAttacks(king) & ~board.own() & wanted;
  if (targets == 0) return 0;
  const Bitboard safe = ~Unsafe(board, king);
  targets &= safe;
  if (board.checkers != 0) return targets;
  for (const Square rook : Squares{board.castling & board.own()}) {
    const int step = rook > king ? 1 : -1;
    if ((Between(king, rook) & board.occupied()) == 0 && (targets & Bit(king + step)) != 0) {
      targets |= safe & Bit(king + 2 * step);
    }
  }
  return targets;
}

// Calls `found(from, targets)` with each piece's legal moves to `wanted` squares, until it returns
// true. Promotions and captures en passant are always wanted.
template <class Found>
bool FindMoves(const Board& board, Bitboard wanted, Found found) {
  const Square king = board.King(board.mover);
  if (!Several(board.checkers)) {
    const Bitboard parries =
        board.checkers == 0 ? ~board.own() : board.checkers | Between(king, First(board.checkers));
    const Bitboard pinned = Pinned(board, king);
    const auto offer = [&](Square from, Bitboard targets) {
      return found(from,
                   targets & parries & ((pinned & Bit(from)) != 0 ? Ray(king, from) : parries));
    };
    // The pawns that can step or take.
    const Color them = Other(board.mover);
    const Bitboard mobile = Forward(them, ~board.occupied() & (wanted | kBackRanks)) |
                            PawnAttacks(them, board.theirs());
    for (const Square from : Squares{board.Of(board.mover, kPawn) & mobile}) {
      if (offer(from, PawnTargets(board, from) & (wanted | kBackRanks))) return true;
    }
#pragma GCC unroll 4
    for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
      for (const Square from : Squares{board.Of(board.mover, piece)}) {
        if (offer(from, Attacks(board.mover, piece, from, board.occupied()) & wanted)) return true;
      }
    }
  }
  if (board.en_passant != 0) {
    for (const Square from : Squares{board.EnPassantTakers(board.en_passant)}) {
      if (found(from, board.en_passant)) return true;
    }
  }
  return found(king, KingTargets(board, king, wanted));
}

MoveList ListMoves(const Board& board, Bitboard wanted, Piece least_promotion) {
  const Bitboard promoting = board.pieces[kPawn] & RankMask(RankFor(board.mover, 6));
  MoveList moves;
  FindMoves(board, wanted, [&](Square from, Bitboard targets) {
    if ((Bit(from) & promoting) == 0) {
      for (const Square to : Squares{targets}) moves.push_back(MakeMove(from, to));
      return false;
    }
    for (const Square to : Squares{targets}) {
      for (int piece = kQueen; piece >= least_promotion; --piece) {
        moves.push_back(MakeMove(from, to, static_cast<Piece>(piece)));
      }
    }
    return false;
  });
  return moves;
}

}  // namespace

[[gnu::flatten]] MoveList MovesOn(const Board& board) {
  return ListMoves(board, kEverySquare, kKnight);
}

[[gnu::flatten]] MoveList CapturesAndPromotions(const Board& board) {
  return ListMoves(board, board.theirs(), kQueen);
}

[[gnu::flatten]] bool CanMove(const Board& board) {
  return FindMoves(board, kEverySquare, [](Square, Bitboard targets) { return targets != 0; });
}

[[gnu::flatten]] bool GivesCheck(const Board& board, Move move) {
  if (board.IsCastling(move) || board.IsEnPassant(move)) {
    Board after = board;
    after.Play(move);
    return after.checkers != 0;
  }
  const Square king = board.King(Other(board.mover));
  const Square from = From(move);
  const Bitboard occupied = (board.occupied() ^ Bit(from)) | Bit(To(move));
  const Piece piece = Promotion(move) == kNoPiece ? board.at[from] : Promotion(move);
  if ((Attacks(board.mover, piece, To(move), occupied) & Bit(king)) != 0) return true;
  const Bitboard behind = Ray(king, from) & board.own() & ~Bit(from);
  return behind != 0 && (board.SlidersAttacking(king, occupied) & behind) != 0;
}

}  // namespace cutnode::chess
