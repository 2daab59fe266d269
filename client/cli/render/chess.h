// Chess as its players write it: SAN with move numbers, and pawns from White's side. The server
// gives the SAN.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// `Described` is a result or a position's description.
template <class Described>
bool IsChess(const Described& position) {
  return position.move_number() > 0;
}

// Whose move it is on a scoresheet.
struct Turn {
  template <class Described>
  static Turn Of(const Described& position) {
    return {position.move_number(), position.player() == v1::PLAYER_MAX};
  }

  Turn Next() const { return {white ? number : number + 1, !white}; }
  // "12. Nf3", "12... Nf6".
  std::string Numbered(std::string_view san, std::string_view gap = " ") const;

  // "12... Nf6 13. e5", for moves in SAN from this turn on.
  template <class Moves>
  std::string Line(const Moves& moves, std::string_view gap = " ") const {
    std::string line;
    for (Turn turn = *this; const std::string& san : moves) {
      const bool numbered = turn.white || line.empty();
      line.append(line.empty() ? "" : " ").append(numbered ? turn.Numbered(san, gap) : san);
      turn = turn.Next();
    }
    return line;
  }

  uint32_t number;
  bool white;
};

// "+0.35"; "#3" or "#-3" if White or Black mates in three, with a ~ in front until that is known;
// "1-0" or "0-1" for a win with no such distance; "draw" for a known one. `Found` is a result, or
// the score of a move.
template <class Found>
std::string ChessScore(const Found& found, Turn turn);

// What the bounds prove about mates, beyond the score: "the shortest takes 5 to 7 moves". That the
// side to move has no quick mate is news only to someone who `seeks_mate`.
std::string MateBounds(const v1::SearchResult& result, bool seeks_mate);

}  // namespace cutnode::client
