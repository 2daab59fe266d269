// The few operations that the hot code is written over, once for any processor and once with
// vectors. Both give the same results.
//
// `P::Run<F>(...)` calls F with all that it calls inlined and compiled for the path's processor.
// Recursion goes through Run again.
#pragma once

#include <array>
#include <cstdint>

#include "games/othello/rules/board.h"
#include "games/othello/rules/line_tables.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace cutnode::othello {

// The discs that each side would turn on the board's last empty square.
struct LastFlips {
  int own;
  int theirs;
};

// A move, and the board after it with that board's own moves.
struct Ply {
  Board board;
  Bits replies;
  Bits flips;
  int square;
};

template <class P>
Ply Take(Board board, int square) {
  const Bits flips = P::Flips(board, square);
  const Board after = board.After(square, flips);
  return {after, P::Moves(after), flips, square};
}

struct PortablePath {
  template <auto kFunction, class... Arguments>
  [[gnu::noinline]] static auto Run(Arguments... arguments) {
    return kFunction(arguments...);
  }

  static Bits Moves(Board board) { return othello::Moves(board); }
  static Bits Flips(Board board, int square) { return othello::Flips(board, square); }

  // The same as Flips. `hidden` are the shadows of the other empty squares.
  static Bits LateFlips(Board board, int square, Bits /*hidden*/) { return Flips(board, square); }

  static LastFlips CountLastFlips(Bits own, int square) {
    const Board board{own, ~own ^ BitOf(square)};
    return {Count(Flips(board, square)), Count(Flips(board.Passed(), square))};
  }

  // Between a whole row or column and a byte. The products' partial sums never meet.
  static Bits Pack(Bits discs, Bits line) {
    const Bits moved = (discs & line) >> FirstOf(line);
    return line >> FirstOf(line) == kRow1 ? moved : moved * 0x0102'0408'1020'4080 >> 56;
  }
  static Bits Spread(Bits byte, Bits line) {
    const Bits column = ((byte & 0x7f) * 0x0002'0408'1020'4081 & kColumnA) | byte >> 7 << 56;
    return (line >> FirstOf(line) == kRow1 ? byte : column) << FirstOf(line);
  }

  // Those of `choice` that are among `squares`, unless there are none.
  static Bits Prefer(Bits choice, Bits squares) {
    return (choice & squares) != 0 ? choice & squares : choice;
  }
};

#if defined(__x86_64__)

#define CUTNODE_AVX2 gnu::target("avx2,bmi,bmi2,popcnt")

// One line to a lane.
struct VectorPath {
  using Lanes = uint64_t __attribute__((vector_size(32)));
  using SignedLanes = int64_t __attribute__((vector_size(32)));

  template <auto kFunction, class... Arguments>
  [[CUTNODE_AVX2, gnu::noinline, gnu::flatten]] static auto Run(Arguments... arguments) {
    return kFunction(arguments...);
  }

  [[CUTNODE_AVX2]] static Bits Moves(Board board) {
    const Lanes own = Lanes{} + board.own;
    const Lanes between =
        board.theirs & Lanes{Enclosable(1), Enclosable(8), Enclosable(7), Enclosable(9)};
    const Lanes up_pairs = between & (between << kStep);
    const Lanes down_pairs = up_pairs >> kStep;
    Lanes up = between & (own << kStep);
    Lanes down = between & (own >> kStep);
    up |= between & (up << kStep);
    down |= between & (down >> kStep);
    for (int doubling = 0; doubling < 2; ++doubling) {
      up |= up_pairs & (up << 2 * kStep);
      down |= down_pairs & (down >> 2 * kStep);
    }
    return Union(up << kStep | down >> kStep) & board.empty();
  }

  [[CUTNODE_AVX2]] static Bits Flips(Board board, int square) {
    const auto up = Load(kRays[square].up);
    const Lanes up_ends = up & ~board.theirs;
    const Lanes to_end = (up_ends ^ (up_ends - 1)) & up;
    const Lanes up_flips = (to_end & board.own) == 0 ? Lanes{} : to_end & board.theirs;

    // The nearest square that is not theirs is the highest, and hides all those below it.
    const auto down = Load(kRays[square].down);
    const Lanes down_ends = down & ~board.theirs;
    Lanes hidden = down_ends | down_ends >> kStep;
    hidden |= hidden >> 2 * kStep;
    hidden |= hidden >> 4 * kStep;
    const auto closed = SignedLanes(down & board.own) > SignedLanes(down_ends & ~board.own);
    return Union(up_flips | (down & ~hidden & Lanes(closed)));
  }

  // With no own disc behind it, an empty square may count as theirs. Tables then give the flips in
  // half the time that a trip through the vectors takes.
  [[CUTNODE_AVX2]] static Bits LateFlips(Board board, int square, Bits hidden) {
    const LineTables::Cross& cross = kLineTables.crosses[square];
    Bits flips = 0;
    for (int line = 0; line < 4; ++line) {
      const Bits others = cross.others[line];
      flips |= _pdep_u64(cross.turns[line][_pext_u64(board.own & ~hidden, others)].flips, others);
    }
    return flips;
  }

  [[CUTNODE_AVX2]] static LastFlips CountLastFlips(Bits own, int square) {
    const LineTables::Cross& cross = kLineTables.crosses[square];
    int both = 0;
    for (int line = 0; line < 4; ++line) {
      both += cross.turns[line][_pext_u64(own, cross.others[line])].counts;
    }
    return {both & 0xff, both >> 8};
  }

  [[CUTNODE_AVX2]] static Bits Pack(Bits discs, Bits line) { return _pext_u64(discs, line); }
  [[CUTNODE_AVX2]] static Bits Spread(Bits byte, Bits line) { return _pdep_u64(byte, line); }

  // The compiler would make it a branch, and one that is often guessed wrong.
  static Bits Prefer(Bits choice, Bits squares) {
    asm("and %1, %0; cmovz %1, %0" : "+&r"(squares) : "r"(choice) : "cc");
    return squares;
  }

 private:
  static constexpr Lanes kStep = {kSteps[0], kSteps[1], kSteps[2], kSteps[3]};

  [[CUTNODE_AVX2]] static Lanes Load(const std::array<Bits, 4>& words) {
    return Lanes{words[0], words[1], words[2], words[3]};
  }

  [[CUTNODE_AVX2]] static Bits Union(Lanes lanes) {
    auto half =
        __builtin_shufflevector(lanes, lanes, 0, 1) | __builtin_shufflevector(lanes, lanes, 2, 3);
    half |= __builtin_shufflevector(half, half, 1, 0);
    return half[0];
  }
};

#endif

}  // namespace cutnode::othello
