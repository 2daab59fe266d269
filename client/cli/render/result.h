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
std::string RenderResult(const v1::SearchResult& result, bool seeks_mate);

// The value and the best move, on one line.
std::string RenderStanding(const v1::SearchResult& result, bool seeks_mate);

// Those, the cost and the scored moves, on one line.
std::string RenderBrief(const v1::SearchResult& result, bool seeks_mate);

// What is proven about the value: "-2", "at least 1", "from -3 to 5". In chess, the score.
std::string RenderBounds(const v1::SearchResult& result);

// Canonical notation as the label of a line: never empty, nor longer than a board's.
std::string RenderName(const std::string& position);

// "-2" if it is proven, and else "~0.35".
std::string RenderValue(double value, bool proven);
// Likewise for a result, and for the score of one of its moves. Chess has a ChessScore.
std::string RenderValue(const v1::SearchResult& result);
std::string RenderValue(const v1::SearchResult& result, const v1::MoveScore& score);

// The result's best move, and one of its scored moves. In chess: "12... Nf6".
std::string RenderMove(const v1::SearchResult& result);
std::string RenderMove(const v1::SearchResult& result, const v1::MoveScore& score);

// The result's moves as a table, a row each.
std::string RenderMoves(const v1::SearchResult& result);
// The same on one line: "4: 2, 3: -1".
std::string RenderMovesBriefly(const v1::SearchResult& result);

}  // namespace cutnode::client
