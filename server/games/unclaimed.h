#pragma once

#include <string>
#include <vector>

namespace cutnode {

// How play goes on past a draw that neither player claims.
struct Unclaimed {
  std::string position;  // The same board, without the past that made the draw.
  std::vector<std::string> moves;
};

}  // namespace cutnode
