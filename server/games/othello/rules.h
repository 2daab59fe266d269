// The rules of Othello, and nothing else. A move is a square or kPass, and Black is Max.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "games/othello/board.h"
#include "search/game.h"

namespace cutnode::othello {

inline constexpr Move kPass = kSquares;
inline constexpr Bounds kAllScores{-kSquares, kSquares};

struct Position {
  constexpr Position(Board discs, Side to_move) : Position(discs, to_move, Count(discs.empty())) {}

  constexpr Position After(Move move, Bits flips) const {
    if (move == kPass) return {board.Passed(), Opponent(mover), empty};
    return {board.After(static_cast<int>(move), flips), Opponent(mover), empty - 1};
  }

  bool operator==(const Position&) const = default;

  Board board;
  Side mover;
  int empty;  // Counted once, since portable code is slow to count bits.

 private:
  constexpr Position(Board discs, Side to_move, int left)
      : board(discs), mover(to_move), empty(left) {}
};

inline constexpr Position kStart{{BitOf(28) | BitOf(35), BitOf(27) | BitOf(36)}, Side::kMax};

class MoveList {
 public:
  void push_back(Move move) { moves_[size_++] = static_cast<uint8_t>(move); }
  const uint8_t* begin() const { return moves_.data(); }
  const uint8_t* end() const { return moves_.data() + size_; }

 private:
  std::array<uint8_t, kSquares> moves_{};
  size_t size_ = 0;
};

struct Rules {
  using State = Position;

  static bool MustPass(const State& state) {
    return Moves(state.board) == 0 && Moves(state.board.Passed()) != 0;
  }

  static std::optional<Value> Outcome(const State& state) {
    if (Moves(state.board) != 0 || Moves(state.board.Passed()) != 0) return std::nullopt;
    return state.board.Score();
  }

  static MoveList LegalMoves(const State& state) {
    MoveList list;
    Bits moves = Moves(state.board);
    if (moves == 0 && MustPass(state)) list.push_back(kPass);
    for (; moves != 0; moves &= moves - 1) list.push_back(FirstOf(moves));
    return list;
  }

  static State Play(const State& state, Move move) {
    return state.After(move, move == kPass ? 0 : Flips(state.board, static_cast<int>(move)));
  }

  static Side Mover(const State& state) { return state.mover; }
};

}  // namespace cutnode::othello
