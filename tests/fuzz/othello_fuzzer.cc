#include "notation.h"

void cutnode::Fuzz(std::string_view input) { CheckNotation({"othello", input}); }
