// Scored moves, for people.
#pragma once

#include <string>

#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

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
