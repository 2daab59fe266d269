#include "games/chess/endgame/last_moves.h"

#include <array>
#include <cstddef>

#include "games/chess/rules/checks.h"

namespace cutnode::chess {
namespace {

// `move` would be legal, but that it may leave its own king in check.
bool Mates(const Board& board, Move move) {
  Board after = board;
  after.Play(move);
  return after.checkers != 0 && after.CheckersOf(board.mover) == 0 && !CanMove(after);
}

// Looks only at checks, and plays only those that take away all the king's flight squares.
class MateFinder {
 public:
  explicit MateFinder(const Board& board)
      : board_(board), us_(board.mover), king_(board.King(Other(us_))), squares_(board) {}

  std::optional<Move> Find() {
    const Bitboard occupied = board_.occupied();
    const Square own_king = board_.King(us_);
    Bitboard allowed = ~board_.own();
    if (board_.checkers != 0) {
      allowed = Several(board_.checkers)
                    ? 0
                    : board_.checkers | Between(own_king, First(board_.checkers));
    }

    const Bitboard pawns = board_.Of(us_, kPawn);
    Bitboard guarded = KingAttacks(own_king) | PawnAttacks(us_, pawns);
#pragma GCC unroll 4
    for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
      for (const Square from : Squares{board_.Of(us_, piece)}) {
        const Bitboard attacks = Attacks(us_, piece, from, occupied);
        guarded |= attacks;
        Add(from,
            attacks & allowed &
                ((squares_.unmasking() & Bit(from)) != 0 ? kEverySquare : squares_.For(piece)));
      }
    }
    // The pawns that may give check: by promotion, by unmasking, or from two or three ranks away.
    const Bitboard near = Forward(Other(us_), squares_.For(kPawn) | Sideways(squares_.For(kPawn)));
    const Bitboard hopeful = RankMask(RankFor(us_, 6)) | squares_.unmasking() | near |
                             (Forward(Other(us_), near) & RankMask(RankFor(us_, 1)));
    for (const Square from : Squares{pawns & hopeful}) {
      const Bitboard wanted =
          (squares_.unmasking() & Bit(from)) != 0 ? kEverySquare : squares_.For(kPawn) | kBackRanks;
      Add(from, PawnTargets(board_, from) & allowed & wanted);
    }
    if ((squares_.unmasking() & Bit(own_king)) != 0) {
      Add(own_king, KingAttacks(own_king) & ~board_.own() & ~KingAttacks(king_));
    }
    return FirstMate(KingAttacks(king_) & ~board_.theirs() & ~guarded);
  }

 private:
  struct Checks {
    Square from;
    Bitboard targets;
  };

  void Add(Square from, Bitboard targets) {
    checks_[count_] = {from, targets};
    count_ += static_cast<size_t>(targets != 0);
  }

  std::optional<Move> FirstMate(Bitboard flights) const {
    for (size_t index = 0; index < count_; ++index) {
      const auto [from, targets] = checks_[index];
      const Piece piece = board_.at[from];
      for (const Square to : Squares{targets}) {
        if (piece != kPawn || (Bit(to) & kBackRanks) == 0) {
          const Move move = MakeMove(from, to);
          if (Covers(move, piece, flights) && !IsTaken(move) && Mates(board_, move)) return move;
          continue;
        }
        // Where a rook or a bishop would mate, so does a queen.
        for (const Piece promotion : {kQueen, kKnight}) {
          const Move move = MakeMove(from, to, promotion);
          if (Covers(move, promotion, flights) && Mates(board_, move)) return move;
        }
      }
    }
    return std::nullopt;
  }

  // Whether the moved piece, and the sliders that it unmasks, attack all of `flights`.
  bool Covers(Move move, Piece piece, Bitboard flights) const {
    const Bitboard occupied = (board_.occupied() ^ Bit(From(move)) ^ Bit(king_)) | Bit(To(move));
    const Bitboard others = board_.own() ^ Bit(From(move));
    for (const Square flight : Squares{flights & ~Attacks(us_, piece, To(move), occupied)}) {
      if ((Ray(flight, From(move)) & others) == 0 ||
          (board_.SlidersAttacking(flight, occupied) & others) == 0) {
        return false;
      }
    }
    return true;
  }

  // Whether taking the moved piece is sure to answer the check.
  bool IsTaken(Move move) const {
    const Bitboard occupied = board_.occupied() ^ Bit(From(move));
    const Bitboard attackers = board_.Attackers(To(move), occupied) & occupied;
    if ((attackers & board_.theirs()) == 0 || (squares_.unmasking() & Bit(From(move))) != 0)
      return false;
    const Bitboard pinnable = BishopAttacks(king_, occupied) | RookAttacks(king_, occupied);
    const Bitboard takers = attackers & board_.theirs() & ~pinnable;
    return (takers & ~Bit(king_)) != 0 || (takers != 0 && (attackers & board_.own()) == 0);
  }

  const Board& board_;
  const Color us_;
  const Square king_;  // The one to be mated.
  const CheckSquares squares_;
  size_t count_ = 0;
  std::array<Checks, 17> checks_;  // One for each piece, and one to write past them.
};

// Whether `move` is an ordinary one that the piece could make, if its king were safe.
bool IsPlainMove(const Board& board, Move move) {
  const Square from = From(move);
  if ((board.own() & Bit(from)) == 0) return false;
  const Piece piece = board.at[from];
  const bool promotes = piece == kPawn && (Bit(To(move)) & kBackRanks) != 0;
  if (promotes != (Promotion(move) != kNoPiece)) return false;
  const Bitboard targets = piece == kPawn ? PawnTargets(board, from)
                                          : Attacks(board.mover, piece, from, board.occupied());
  return (targets & ~board.own() & Bit(To(move))) != 0;
}

}  // namespace

[[gnu::flatten, gnu::noinline]] std::optional<Move> MateInOne(const Board& board) {
  if (const std::optional<Move> mate = MateFinder(board).Find()) return mate;
  if (((board.castling & board.own()) | board.en_passant) == 0) return std::nullopt;
  for (const Move move : MovesOn(board)) {
    if ((board.IsCastling(move) || board.IsEnPassant(move)) && Mates(board, move)) return move;
  }
  return std::nullopt;
}

[[gnu::flatten]] int CountParries(const Board& board, Move move, int most, Move& hint) {
  // The hint mostly holds, and then the board between the two moves needs no second look.
  Board replied = board;
  replied.MovePieces(move);
  replied.mover = Other(board.mover);
  replied.en_passant = 0;
  int count = 0;
  const Move first = IsPlainMove(replied, hint) ? hint : 0;
  if (first != 0) {
    replied.Play(first);
    const bool legal = replied.CheckersOf(Other(board.mover)) == 0;
    if (legal && !MateInOne(replied) && ++count == most) return most;
  }
  Board after = board;
  after.Play(move);
  const MoveList replies = MovesOn(after);
  if (replies.empty()) return after.checkers != 0 ? 0 : most;
  for (const Move reply : replies) {
    if (reply == first) continue;
    replied = after;
    replied.Play(reply);
    if (MateInOne(replied)) continue;
    hint = reply;
    if (++count == most) break;
  }
  return count;
}

}  // namespace cutnode::chess
