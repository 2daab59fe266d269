// Squares, and sets of them. a1 is square 0, b1 is 1, and h8 is 63.
#pragma once

#include <cstdint>
#include <string>

namespace cutnode::chess {

using Square = int;
using Bitboard = uint64_t;

enum Color : uint8_t { kWhite, kBlack };

constexpr Color Other(Color color) { return color == kWhite ? kBlack : kWhite; }

constexpr int FileOf(Square square) { return square & 7; }
constexpr int RankOf(Square square) { return square >> 3; }
constexpr Square SquareAt(int file, int rank) { return 8 * rank + file; }
// A rank counted from 0 on `color`'s side of the board, and back.
constexpr int RankFor(Color color, int rank) { return color == kWhite ? rank : 7 - rank; }

inline std::string SquareName(Square square) {
  return {static_cast<char>('a' + FileOf(square)), static_cast<char>('1' + RankOf(square))};
}

constexpr Bitboard Bit(Square square) { return Bitboard{1} << square; }
constexpr Bitboard FileMask(int file) { return Bitboard{0x0101010101010101} << file; }
constexpr Bitboard RankMask(int rank) { return Bitboard{0xff} << (8 * rank); }

inline constexpr Bitboard kEverySquare = ~Bitboard{0};
inline constexpr Bitboard kBackRanks = RankMask(0) | RankMask(7);
inline constexpr Bitboard kLightSquares = 0x55aa55aa55aa55aa;

// `set` is not empty.
constexpr Square First(Bitboard set) { return __builtin_ctzll(set); }
constexpr bool Several(Bitboard set) { return (set & (set - 1)) != 0; }

// std::popcount is a library call on the oldest x86-64, which the build is for.
constexpr int Count(Bitboard set) {
  set -= set >> 1 & 0x5555555555555555;
  set = (set & 0x3333333333333333) + (set >> 2 & 0x3333333333333333);
  return static_cast<int>(((set + (set >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

// Each square moved one step.
constexpr Bitboard Forward(Color color, Bitboard set) {
  return color == kWhite ? set << 8 : set >> 8;
}
constexpr Bitboard Sideways(Bitboard set) {
  return (set & ~FileMask(0)) >> 1 | (set & ~FileMask(7)) << 1;
}

// The squares of a set, as a range.
struct Squares {
  Bitboard rest;

  constexpr Squares begin() const { return *this; }
  static constexpr Squares end() { return {0}; }
  constexpr Square operator*() const { return First(rest); }
  constexpr void operator++() { rest &= rest - 1; }
  constexpr bool operator==(const Squares&) const = default;
};

}  // namespace cutnode::chess
