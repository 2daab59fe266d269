// Puts weights.bin into the program, so that nothing is read or unpacked at start-up.
#include "games/othello/eval/evaluation.h"

asm(".pushsection .rodata\n"
    ".balign 64\n"
    "kCutnodeOthelloWeights:\n"
    ".incbin \"" CUTNODE_OTHELLO_WEIGHTS
    "\"\n"
    ".popsection");

extern "C" [[gnu::visibility("hidden")]] const cutnode::othello::Weights kCutnodeOthelloWeights;

namespace cutnode::othello {

static_assert(sizeof(Weights) == CUTNODE_OTHELLO_WEIGHTS_BYTES, "train the weights again");

const Weights& TrainedWeights() { return kCutnodeOthelloWeights; }

}  // namespace cutnode::othello
