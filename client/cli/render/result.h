// Positions and results, for people.
#pragma once

#include <string>
#include <string_view>

#include "cutnode/v1/search.pb.h"
#include "cutnode/v1/service.pb.h"

namespace cutnode::client {

// A label and its text, as a line of a two-column table. Long text wraps within its column.
std::string Row(std::string_view label, std::string_view text);

// The board, and who is to move.
std::string RenderBoard(const v1::DescribePositionResponse& position);

// The legal moves, as a row.
std::string RenderLegalMoves(const v1::DescribePositionResponse& position);

// Who wins, or seems to; empty if nothing is known, or the game has no winner.
std::string RenderWinner(const v1::SearchResult& result);

// The scored moves, the value, the best move, the line and the cost.
std::string RenderResult(const v1::SearchResult& result);

// The value and the best move, on one line.
std::string RenderStanding(const v1::SearchResult& result);

// Those, the cost and the scored moves, on one line.
std::string RenderBrief(const v1::SearchResult& result);

// What is proven about the value: "-2", "at least 1", "from -3 to 5".
std::string RenderBounds(const v1::SearchResult& result);

// Canonical notation as the label of a line: never empty, nor longer than a board's.
std::string RenderName(const std::string& position);

// "-2" if it is proven, and else "~0.35".
std::string RenderValue(double value, bool proven);
// Likewise for a result or a move's score, but "#3" for a mate and "#-3" for being mated.
template <class Found>
std::string RenderValue(const Found& found) {
  if (found.mate() == 0) return RenderValue(found.estimate(), found.exact());
  return (found.exact() ? "#" : "~#") + std::to_string(found.mate());
}

// The result's moves as a table, a row each.
std::string RenderMoves(const v1::SearchResult& result);
// The same on one line: "4: 2, 3: -1".
std::string RenderMovesBriefly(const v1::SearchResult& result);

}  // namespace cutnode::client
