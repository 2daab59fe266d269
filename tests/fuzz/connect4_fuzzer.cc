#include "notation.h"

// The input is "VARIANT|POSITION", or a position of the usual board.
void cutnode::Fuzz(std::string_view input) {
  const size_t bar = input.find('|');
  if (bar == std::string_view::npos) return CheckNotation({"connect4", input});
  CheckNotation({"connect4:" + std::string(input.substr(0, bar)), input.substr(bar + 1)});
}
