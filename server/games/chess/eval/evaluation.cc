#include "games/chess/eval/evaluation.h"

#include <algorithm>
#include <array>

#include "games/chess/endgame/elementary.h"
#include "games/chess/eval/activity.h"
#include "games/chess/eval/pawns.h"
#include "games/chess/eval/score.h"
#include "games/path.h"

namespace cutnode::chess {
namespace {

// By Piece.
constexpr int kForce[] = {0, 0, 3, 3, 5, 9};

// Both sides' force at the start, and that from which on it is an ending.
constexpr int kOpeningForce = 62;
constexpr int kEndingForce = 10;
constexpr int kWholeChance = 16;
// Well short of a win by a tablebase, whatever the network makes of nine queens.
constexpr int kMaxLead = 15000;

struct Army {
  int force = 0;
  int pawns = 0;
};

Army ArmyOf(const Board& board, Color color) {
  Army army{.pawns = Count(board.Of(color, kPawn))};
  for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
    army.force += kForce[piece] * Count(board.Of(color, piece));
  }
  return army;
}

template <Color kUs>
Score Worth(const Board& board, const Activity& ours, const Activity& theirs, const Weights& w) {
  return ours.score + Pawns<kUs>(board, theirs.attacked, w) +
         Pressure<kUs>(board, ours, theirs, w) + Assault<kUs>(board, ours, theirs, w) +
         (board.mover == kUs ? w.tempo : Score{});
}

// Mate needs the king driven to the edge, by a bishop and knight into the bishop's corner, and the
// other king close by.
int Hunt(const Board& board, Color hunter, const Army& army) {
  const Square prey = board.King(Other(hunter));
  const Square king = board.King(hunter);
  const int apart = Gap(FileOf(prey), FileOf(king)) + Gap(RankOf(prey), RankOf(king));
  int hunt = 24 * (6 - Centrality(prey)) + 14 * (14 - apart);
  const Bitboard bishops = board.Of(hunter, kBishop);
  if (army.force == kForce[kBishop] + kForce[kKnight] && Count(bishops) == 1) {
    const int file = (bishops & kLightSquares) != 0 ? 7 - FileOf(prey) : FileOf(prey);
    hunt += 50 * Gap(file + RankOf(prey), 7);
  }
  return hunt;
}

// King and pawn against king is known exactly. A win is worth less than the queen that it leads to.
int LastPawn(const Board& board) {
  if (!PawnWins(board)) return 0;
  const Square pawn = First(board.pieces[kPawn]);
  const Color owner = board.ColorAt(pawn);
  const int lead = 400 + 50 * RankFor(owner, RankOf(pawn)) - 5 * Distance(board.King(owner), pawn);
  return owner == board.mover ? lead : -lead;
}

// How much of its lead the `leader` can hope to make good, out of kWholeChance.
int Chance(const Board& board, Color leader, const Army& ahead, const Army& behind) {
  if (ahead.pawns == 0) {
    const Bitboard pieces = board.colors[leader] & ~board.pieces[kKing];
    if (ahead.force <= kForce[kBishop]) return 0;
    if (pieces == board.Of(leader, kKnight) && Count(pieces) == 2) return 1;
    if (ahead.force - behind.force <= kForce[kBishop]) return 3;
  }
  const Bitboard bishops = board.pieces[kBishop];
  const bool opposite_bishops = ahead.force == kForce[kBishop] && behind.force == ahead.force &&
                                (bishops & kLightSquares) != 0 && (bishops & ~kLightSquares) != 0;
  return opposite_bishops ? kWholeChance / 2 : kWholeChance;
}

// Without a network, by the terms alone.
Score ScoreOf(const Board& board, const Weights& weights, const Network* network) {
  const Activity white = ActivityOf<kWhite>(board, weights);
  const Activity black = ActivityOf<kBlack>(board, weights);
  const Score terms =
      Worth<kWhite>(board, white, black, weights) - Worth<kBlack>(board, black, white, weights);
  return network != nullptr ? terms + NetworkScore(board, white, black, *network) : terms;
}

// The same code, with wider vectors, and where counting bits is one instruction.
#if defined(__x86_64__)
[[gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten]]
#endif
Score ScoreOnVectorPath(const Board& board, const Weights& weights, const Network* network) {
  return ScoreOf(board, weights, network);
}

}  // namespace

Score WhitesScore(const Board& board, const Weights& weights, const Network* network) {
  return FastestPath() == Path::kVector ? ScoreOnVectorPath(board, weights, network)
                                        : ScoreOf(board, weights, network);
}

int Taper(const Board& board, int clock, Score score) {
  const Bitboard men = board.occupied() ^ board.pieces[kKing];
  if (men != 0 && men == board.pieces[kPawn] && !Several(men)) return LastPawn(board);
  const std::array armies = {ArmyOf(board, kWhite), ArmyOf(board, kBlack)};
  const int force =
      std::clamp(armies[kWhite].force + armies[kBlack].force, kEndingForce, kOpeningForce);
  int lead = (score.opening * (force - kEndingForce) + score.ending * (kOpeningForce - force)) /
             (kOpeningForce - kEndingForce);
  const Color leader = lead > 0 || (lead == 0 && board.mover == kWhite) ? kWhite : kBlack;
  const Army& ahead = armies[leader];
  const Army& behind = armies[Other(leader)];
  lead = std::min(Gap(lead, 0), kMaxLead);
  if (behind.pawns == 0 && ahead.force - behind.force > kForce[kBishop]) {
    lead += Hunt(board, leader, ahead);
  }
  lead = lead * Chance(board, leader, ahead, behind) / kWholeChance;
  // A lead fades as the fifty moves run out, so that progress is worth something.
  lead -= lead * std::min(clock, kMaxClock) / (4 * kMaxClock);
  return leader == board.mover ? lead : -lead;
}

int Evaluate(const Position& position, const Weights& weights, const Network& network) {
  return Taper(position.board, position.clock, WhitesScore(position.board, weights, &network));
}

}  // namespace cutnode::chess
