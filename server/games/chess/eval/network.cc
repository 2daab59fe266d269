// Puts network.bin into the program, so that nothing is read at start-up.
#include "games/chess/eval/network.h"

asm(".pushsection .rodata\n"
    ".balign 64\n"
    "kCutnodeChessNetwork:\n"
    ".incbin \"" CUTNODE_CHESS_NETWORK
    "\"\n"
    ".popsection");

extern "C" [[gnu::visibility("hidden")]] const cutnode::chess::Network kCutnodeChessNetwork;

namespace cutnode::chess {

static_assert(sizeof(Network) == CUTNODE_CHESS_NETWORK_BYTES, "train the network again");

const Network& TrainedNetwork() { return kCutnodeChessNetwork; }

}  // namespace cutnode::chess
