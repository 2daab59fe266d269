// What the engine says of a search.
#pragma once

#include <string>
#include <vector>

#include "cutnode/v1/search.pb.h"

namespace cutnode::client::uci {

// One line for each of the result's best moves, or for its only one.
std::vector<std::string> InfoLines(const v1::SearchResult& result, bool show_wdl);
// Whether two results have the same scores and lines.
bool SaySame(const v1::SearchResult& one, const v1::SearchResult& other);
// The nodes and the time alone.
std::string EffortLine(const v1::SearchResult& result);
// `text` as one line, whatever it holds.
std::string InfoString(std::string text);

// The answer to `go perft`, in the form that Stockfish has made customary.
std::vector<std::string> PerftLines(const v1::SearchResult& result);

// With the null move, 0000, if the result has none.
std::string BestMoveLine(const v1::SearchResult& result);

}  // namespace cutnode::client::uci
