#include "games/othello/eval/patterns.h"

namespace cutnode::othello {

const NibbleCodes kNibbleCodes = [] {
  NibbleCodes codes{};
  for (int nibble = 0; nibble < 16; ++nibble) {
    for (Bits discs = 1; discs < 16; ++discs) {
      CodeSum sum;
      sum.Add<1>(codes[nibble][discs & (discs - 1)]);
      sum.Add<1>(kPatternLayout.discs[4 * nibble + FirstOf(discs)]);
      codes[nibble][discs] = sum.total();
    }
  }
  return codes;
}();

}  // namespace cutnode::othello
