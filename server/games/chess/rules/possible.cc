#include "games/chess/rules/possible.h"

#include <fmt/core.h>

#include <algorithm>

namespace cutnode::chess {
namespace {

using Reason = std::optional<std::string>;

Reason JudgeMaterial(const Board& board, Color color) {
  const std::string_view name = ColorName(color);
  const int kings = Count(board.Of(color, kKing));
  if (kings == 0) return fmt::format("{} has no king", name);
  if (kings > 1) return fmt::format("{} has {} kings", name, kings);
  const Bitboard pawns = board.Of(color, kPawn);
  if ((pawns & kBackRanks) != 0) {
    return fmt::format("{} has a pawn on {}", name, SquareName(First(pawns & kBackRanks)));
  }
  if (Count(pawns) > 8) return fmt::format("{} has {} pawns", name, Count(pawns));

  const auto beyond = [](Bitboard set, int at_start) { return std::max(Count(set) - at_start, 0); };
  const Bitboard bishops = board.Of(color, kBishop);
  const int promoted = beyond(board.Of(color, kQueen), 1) + beyond(board.Of(color, kRook), 2) +
                       beyond(board.Of(color, kKnight), 2) + beyond(bishops & kLightSquares, 1) +
                       beyond(bishops & ~kLightSquares, 1);
  if (promoted + Count(pawns) <= 8) return std::nullopt;
  return fmt::format("{} has more promoted pieces ({}) than missing pawns ({})", name, promoted,
                     8 - Count(pawns));
}

Reason JudgeCastling(const Board& board) {
  for (const Square rook : Squares{board.castling}) {
    const Color color = RankOf(rook) == 0 ? kWhite : kBlack;
    const Square king = SquareAt(4, RankOf(rook));
    if (board.King(color) == king && (board.Of(color, kRook) & Bit(rook)) != 0) continue;
    return fmt::format("{} may castle only with a king on {} and a rook on {}; drop that right",
                       ColorName(color), SquareName(king), SquareName(rook));
  }
  return std::nullopt;
}

Reason JudgeChecks(const Board& board) {
  const std::string_view mover = ColorName(board.mover);
  const Square king = board.King(board.mover);
  if ((KingAttacks(king) & board.pieces[kKing]) != 0) return "the kings stand side by side";
  if (board.CheckersOf(Other(board.mover)) != 0) {
    return fmt::format("{} is in check, but {} is to move", ColorName(Other(board.mover)), mover);
  }
  const Bitboard checkers = board.CheckersOf(board.mover);
  if (!Several(checkers)) return std::nullopt;
  if (Count(checkers) > 2) return fmt::format("{} pieces give {} check", Count(checkers), mover);
  // One of two checks was uncovered.
  if ((checkers & (board.diagonal_sliders() | board.straight_sliders())) != 0) return std::nullopt;
  const Square one = First(checkers);
  const Square other = First(checkers ^ Bit(one));
  return fmt::format("no move gives check from both {} and {}", SquareName(one), SquareName(other));
}

Reason JudgeEnPassant(const Board& board) {
  if (board.en_passant == 0) return std::nullopt;
  const Color pusher = Other(board.mover);
  const Bitboard origin = Forward(board.mover, board.en_passant);
  const Bitboard pawn = Forward(pusher, board.en_passant) & board.Of(pusher, kPawn);
  const std::string passed = SquareName(First(board.en_passant));
  if (pawn == 0 || (board.occupied() & (origin | board.en_passant)) != 0) {
    return fmt::format("no pawn can just have passed the en passant square {}; use -", passed);
  }
  const Bitboard before = board.occupied() ^ pawn ^ origin;
  if ((board.Attackers(board.King(board.mover), before) & board.theirs() & ~pawn) == 0) return {};
  return fmt::format("{} was already in check when the pawn passed the en passant square {}",
                     ColorName(board.mover), passed);
}

}  // namespace

std::optional<std::string> WhyImpossible(const Board& board) {
  for (const Color color : {kWhite, kBlack}) {
    if (Reason reason = JudgeMaterial(board, color)) return reason;
  }
  for (const auto judge : {JudgeCastling, JudgeChecks, JudgeEnPassant}) {
    if (Reason reason = judge(board)) return reason;
  }
  return std::nullopt;
}

}  // namespace cutnode::chess
