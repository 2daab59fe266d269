// Trees report their values for Max, while the search works for the side to move. These convert
// between the two when Min is to move.
#pragma once

#include "engine/algorithms.h"
#include "search/result.h"

namespace cutnode {

void ChangeSides(Job& job);
void ChangeSides(Findings<Move>& findings);

}  // namespace cutnode
