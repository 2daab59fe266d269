#pragma once

#include <string>

#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// How a result compares with the answer that its position came with.
enum class Verdict {
  kRight,     // Proven: the value, or on which side of the window it lies. Or else a right move.
  kWrong,     // The proven bounds exclude the answer, or the move is not one that it allows.
  kUnproven,  // They allow it, but a limit came first.
  kNoAnswer,  // The position came with none.
};

struct Judgement {
  Verdict verdict = Verdict::kRight;
  std::string reason;  // What was given and what was found, if it is wrong or unproven.
};

// An answer with a value asks for a right move only of an exact result. One without a value is
// judged by the move alone, whatever stopped the search.
// Each scored move is judged like the position, if the answer gives its value.
Judgement Judge(const v1::SearchResult& result);

// Whether the search ended by itself, with all that it was asked for.
bool MetNoLimit(const v1::SearchResult& result);

}  // namespace cutnode::client
