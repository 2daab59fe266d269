// What the network is told of a board. Each side sees it from its own edge, and mirrored so that
// its king is on the queen's side.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "games/chess/eval/activity.h"

namespace cutnode::chess::inputs {

// The inputs of one kind of piece, by where each group starts.
inline constexpr size_t kSquare = 0;
inline constexpr size_t kOffset = kSquare + 64;   // From the viewer's king.
inline constexpr size_t kContest = kOffset + 54;  // Its attackers, its defenders, and whose turn.
inline constexpr size_t kReach = kContest + 32;   // Its moves, or the squares around a king.
inline constexpr size_t kPerPiece = kReach + 36;

// The viewer's own pieces come first.
inline constexpr size_t kPerSide = kKing * kPerPiece;
inline constexpr size_t kCount = 2 * kPerSide;
// Three for each piece, and those of its reach.
inline constexpr size_t kMostActive = 32 * 4 + 2 * 7;

// By the squares of the king and of a piece: up to 4 ranks up or down, and 5 files to either side.
inline constexpr auto kOffsets = [] {
  std::array<std::array<uint8_t, 64>, 64> offsets{};
  for (Square king = 0; king < 64; ++king) {
    for (Square piece = 0; piece < 64; ++piece) {
      const int ranks = std::clamp(RankOf(piece) - RankOf(king), -4, 4);
      const int files = std::min(Gap(FileOf(piece), FileOf(king)), 5);
      offsets[king][piece] = static_cast<uint8_t>(6 * (ranks + 4) + files);
    }
  }
  return offsets;
}();

// Calls `found(as White sees it, as Black does)` for each active input of the pieces of kUs.
template <Color kUs>
void ForEachOf(const Board& board, const Activity& ours, const Activity& theirs, auto& found) {
  const auto flip = [&](Color color) { return 56 * color + 7 * (FileOf(board.King(color)) / 4); };
  const Square white = flip(kWhite);
  const Square black = flip(kBlack);
  const auto& from_white = kOffsets[board.King(kWhite) ^ white];
  const auto& from_black = kOffsets[board.King(kBlack) ^ black];
  const auto add = [&](Piece piece, size_t for_white, size_t for_black) {
    const size_t first = (piece - kPawn) * kPerPiece;
    found(first + kUs * kPerSide + for_white, first + Other(kUs) * kPerSide + for_black);
  };

  // A piece has no attacker, one, several, or a lesser one; and likewise defenders, or a pawn.
  const Bitboard by_lesser =
      (theirs.attacks[kPawn] & ~board.pieces[kPawn]) | AttackedByLesserPiece(board, theirs);
  const std::array<Bitboard, 4> contest = {
      (theirs.attacked ^ theirs.attacked_twice) | by_lesser, theirs.attacked_twice | by_lesser,
      (ours.attacked ^ ours.attacked_twice) | ours.attacks[kPawn],
      ours.attacked_twice | ours.attacks[kPawn]};
  const size_t turn = board.mover == kUs ? 16 : 0;
  for (const Square square : Squares{board.colors[kUs]}) {
    const Piece piece = board.at[square];
    add(piece, kSquare + (square ^ white), kSquare + (square ^ black));
    add(piece, kOffset + from_white[square ^ white], kOffset + from_black[square ^ black]);
    size_t input = kContest + turn;
    for (size_t bit = 0; bit < contest.size(); ++bit) input += (contest[bit] >> square & 1) << bit;
    add(piece, input, input);
  }
  for (const Square square :
       Squares{board.colors[kUs] & ~board.pieces[kPawn] & ~board.pieces[kKing]}) {
    const size_t input = kReach + std::min<size_t>(ours.moves[square], 15);
    add(board.at[square], input, input);
  }

  const Square king = board.King(kUs);
  for (const Square square : Squares{KingAttacks(king)}) {
    const auto has = [&](Bitboard set) { return set >> square & 1; };
    const int ahead = RankFor(kUs, RankOf(square)) - RankFor(kUs, RankOf(king));
    const size_t input = kReach + 12 * (ahead + 1) + 6 * has(board.colors[kUs]) +
                         3 * has(ours.attacked_twice) + has(theirs.attacked) +
                         has(theirs.attacked_twice);
    add(kKing, input, input);
  }
}

void ForEach(const Board& board, const Activity& white, const Activity& black, auto found) {
  ForEachOf<kWhite>(board, white, black, found);
  ForEachOf<kBlack>(board, black, white, found);
}

}  // namespace cutnode::chess::inputs
