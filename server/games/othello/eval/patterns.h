// The patterns that the evaluation looks up, and where their weights lie.
//
// A shape is a list of squares, and its patterns are its images under the board's symmetries. A
// pattern's code reads its squares as digits in base 3: own +1, theirs -1, empty 0. So a code is a
// sum over discs, and a change of sides negates it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "games/othello/rules/board.h"

namespace cutnode::othello {

inline constexpr auto kShapes = std::to_array<std::string_view>({
    "c3b3a3c2b2a2c1b1a1",    // Corners.
    "e2d2c2b2a2e1d1c1b1a1",  //
    "a4b3c2d1a3b2c1a2b1a1",  //
    "b2g2a1b1c1d1e1f1g1h1",  // Edges.
    "a2b2c2d2e2f2g2h2",      // Lines.
    "a3b3c3d3e3f3g3h3",      //
    "a4b4c4d4e4f4g4h4",      //
    "a1b2c3d4e5f6g7h8",      // Diagonals.
    "b1c2d3e4f5g6h7",        //
    "c1d2e3f4g5h6",          //
    "d1e2f3g4h5",            //
});

inline constexpr int kSymmetries = 8;

constexpr int Reflect(int square, int symmetry) {
  if ((symmetry & 4) != 0) square = square % 8 * 8 + square / 8;
  return square ^ ((symmetry & 1) != 0 ? 7 : 0) ^ ((symmetry & 2) != 0 ? 56 : 0);
}

// Calls `visit(square, 3^digit)` for each square of an image of `shape`, and returns the next
// power.
template <class Visit>
constexpr int ForEachDigit(std::string_view shape, int symmetry, Visit visit) {
  int power = 1;
  for (size_t at = 0; at < shape.size(); at += 2, power *= 3) {
    visit(Reflect(shape[at] - 'a' + 8 * (shape[at + 1] - '1'), symmetry), power);
  }
  return power;
}

constexpr Bits SquaresOf(std::string_view shape, int symmetry) {
  Bits squares = 0;
  ForEachDigit(shape, symmetry, [&](int square, int /*power*/) { squares |= BitOf(square); });
  return squares;
}

inline constexpr size_t kPatterns = 46;

// The code of every pattern, padded to whole vectors.
struct alignas(32) Codes {
  std::array<int16_t, 48> of{};
};

// A sum of codes, which stays in registers.
class CodeSum {
 public:
  template <int kTimes>
  void Add(const Codes& codes) {
    first_ += *reinterpret_cast<const Part*>(&codes.of[0]) * uint16_t(kTimes);
    second_ += *reinterpret_cast<const Part*>(&codes.of[16]) * uint16_t(kTimes);
    third_ += *reinterpret_cast<const Part*>(&codes.of[32]) * uint16_t(kTimes);
  }

  void Double() {
    first_ += first_;
    second_ += second_;
    third_ += third_;
  }

  Codes total() const {
    Codes codes;
    *reinterpret_cast<Part*>(&codes.of[0]) = first_;
    *reinterpret_cast<Part*>(&codes.of[16]) = second_;
    *reinterpret_cast<Part*>(&codes.of[32]) = third_;
    return codes;
  }

 private:
  using Part =
      uint16_t __attribute__((vector_size(32), may_alias));  // Unsigned, so that sums may wrap.

  Part first_{};
  Part second_{};
  Part third_{};
};

struct PatternLayout {
  std::array<Codes, kSquares + 1> discs;  // The codes of a board with one own disc, and with none.
  std::array<int, kPatterns> centres;     // Where the weight of code 0 lies. Images share weights.
  int weights = 0;
};

inline constexpr PatternLayout kPatternLayout = [] {
  PatternLayout layout{};
  size_t pattern = 0;
  for (const std::string_view shape : kShapes) {
    std::array<Bits, kSymmetries> images{};
    int codes = 0;
    for (int symmetry = 0; symmetry < kSymmetries; ++symmetry) {
      if (std::ranges::count(images, SquaresOf(shape, symmetry)) > 0) continue;
      images[symmetry] = SquaresOf(shape, symmetry);
      codes = ForEachDigit(shape, symmetry, [&](int square, int power) {
        layout.discs[square].of[pattern] = static_cast<int16_t>(power);
      });
      layout.centres[pattern++] = layout.weights + codes / 2;
    }
    layout.weights += codes;
  }
  return layout;
}();
static_assert(kPatternLayout.centres.back() != 0);

// The codes of each filling of four squares in a row with own discs.
using NibbleCodes = std::array<std::array<Codes, 16>, 16>;
extern const NibbleCodes kNibbleCodes;

inline Codes CodesOf(Board board) {
  CodeSum sum;
  for (const auto& nibble : kNibbleCodes) {
    sum.Add<1>(nibble[board.own & 15]);
    sum.Add<-1>(nibble[board.theirs & 15]);
    board = {board.own >> 4, board.theirs >> 4};
  }
  return sum.total();
}

// The codes of Board::After.
inline Codes CodesAfter(const Codes& before, int square, Bits flips) {
  CodeSum sum;
  do {  // Five at a time, since few moves turn more and a loop's end is hard to foresee.
#pragma GCC unroll 5
    for (int disc = 0; disc < 5; ++disc) {
      sum.Add<-1>(kPatternLayout.discs[FirstOf(flips)]);
      flips &= flips - 1;
    }
  } while (flips != 0);
  sum.Double();
  sum.Add<-1>(before);
  sum.Add<-1>(kPatternLayout.discs[square]);
  return sum.total();
}

}  // namespace cutnode::othello
