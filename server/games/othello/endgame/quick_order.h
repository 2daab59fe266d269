// What can be told of a move without the evaluation. Near the end of the game that is enough.
#pragma once

#include "games/othello/rules/board.h"
#include "games/othello/rules/paths.h"

namespace cutnode::othello {

// The squares next to a corner, which tend to give it away.
inline constexpr Bits kBesideCorners = 0x42c3'0000'0000'c342;

// The squares that touch one of `squares`.
inline Bits Beside(Bits squares) {
  const Bits sides = (squares << 1 & ~kColumnA) | (squares & ~kColumnA) >> 1;
  const Bits row = sides | squares;
  return sides | row << 8 | row >> 8;
}

// The empty squares that touch no other. Whoever plays one has the last word there.
inline Bits Lone(Bits empty) { return empty & ~Beside(empty); }

// Prefers the moves of one board that leave the other side least.
class QuickJudge {
 public:
  explicit QuickJudge(Bits empty)
      : exposed_(Beside(empty) & ~kEdges), risky_(Beside(empty & kCorners)) {}

  int Merit(const Ply& ply) const {
    const Bits replies = ply.replies;
    const int prized = Count(replies & kCorners) + Count(replies & Lone(ply.board.empty()));
    return -kReply * (Count(replies) + prized) -
           kOuterSquare * Count((replies | BitOf(ply.square)) & (kEdges | kBesideCorners)) -
           kRiskySquare * static_cast<int>(risky_ >> ply.square & 1) -
           kExposedDisc * Count(ply.flips & exposed_);
  }

 private:
  // Fitted to the least work in solving.
  static constexpr int kReply = 8;
  static constexpr int kOuterSquare = 5;
  static constexpr int kRiskySquare = 8;
  static constexpr int kExposedDisc = 3;

  Bits exposed_;
  Bits risky_;
};

}  // namespace cutnode::othello
