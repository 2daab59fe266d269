#pragma once

#include <string>

#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// How a result compares with the answer that its position came with.
enum class Verdict {
  kRight,     // Proven: the value, or on which side of the window it lies.
  kWrong,     // The proven bounds exclude the answer.
  kUnproven,  // They allow it, but a limit came first.
  kNoAnswer,  // The position came with none.
};

Verdict Judge(const v1::SearchResult& result);

// The answer that the position came with, for people.
std::string ExpectedText(const v1::SearchResult& result);

}  // namespace cutnode::client
