// Puts weights.bin into the program, so that nothing is read or unpacked at start-up.
#include "games/othello/evaluation.h"

asm(".pushsection .rodata\n"
    ".balign 64\n"
    "cutnode_othello_weights:\n"
    ".incbin \"" CUTNODE_OTHELLO_WEIGHTS
    "\"\n"
    ".popsection");

extern "C" [[gnu::visibility("hidden")]] const cutnode::othello::Weights cutnode_othello_weights;

namespace cutnode::othello {

static_assert(sizeof(Weights) == CUTNODE_OTHELLO_WEIGHT_BYTES, "train the weights again");

const Weights& TrainedWeights() { return cutnode_othello_weights; }

}  // namespace cutnode::othello
