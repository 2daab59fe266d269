// The search works for the side to move. These convert to and from the other side: for Max, whom
// trees report for, or for the player who has just moved.
#pragma once

#include "engine/algorithms.h"
#include "search/result.h"

namespace cutnode {

void ChangeSides(Job& job);
void ChangeSides(Findings<Move>& findings);

}  // namespace cutnode
