// The rules of Othello, and nothing else. A move is a square or kPass, and Black is Max.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "games/othello/rules/board.h"
#include "search/game.h"

namespace cutnode::othello {

inline constexpr Move kPass = kSquares;
inline constexpr Bounds kAllScores{-kSquares, kSquares};

// A board, with what is asked of it at every node.
struct Position {
  static constexpr Position Of(Board board, Side mover) {
    return {board, Moves(board), mover, Count(board.empty())};
  }

  // `replies` are the moves that the other side then has.
  constexpr Position After(Move move, Bits flips, Bits replies) const {
    if (move == kPass) return {board.Passed(), replies, Opponent(mover), empty};
    return {board.After(static_cast<int>(move), flips), replies, Opponent(mover), empty - 1};
  }

  Board board;
  Bits moves;
  Side mover;
  int empty;
};

inline constexpr Position kStart =
    Position::Of({BitOf(28) | BitOf(35), BitOf(27) | BitOf(36)}, Side::kMax);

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
    return state.moves == 0 && Moves(state.board.Passed()) != 0;
  }

  static std::optional<Value> Outcome(const State& state) {
    if (state.moves != 0 || Moves(state.board.Passed()) != 0) return std::nullopt;
    return state.board.Score();
  }

  static MoveList LegalMoves(const State& state) {
    MoveList list;
    Bits moves = state.moves;
    if (moves == 0 && MustPass(state)) list.push_back(kPass);
    for (; moves != 0; moves &= moves - 1) list.push_back(FirstOf(moves));
    return list;
  }

  static State Play(const State& state, Move move) {
    if (move == kPass) return Position::Of(state.board.Passed(), Opponent(state.mover));
    const int square = static_cast<int>(move);
    return Position::Of(state.board.After(square, Flips(state.board, square)),
                        Opponent(state.mover));
  }

  static Side Mover(const State& state) { return state.mover; }
};

}  // namespace cutnode::othello
