// How much a perfect order of moves would save.
#pragma once

#include "tools/othello/self_play.h"

namespace cutnode::othello {

// Prints the nodes of the two probes that settle each of so many positions: in the search's order,
// and with the cheapest refutation first at every Cut node of some tiers. No table is used.
void ReportCeiling(const Othello& game, int positions, Random& random);

}  // namespace cutnode::othello
