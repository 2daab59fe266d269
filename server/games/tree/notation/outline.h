// Draws a tree as an indented outline. Thread-safe.
#pragma once

#include <cstddef>
#include <string>

#include "games/tree/game.h"

namespace cutnode::tree {

inline constexpr size_t kMaxOutlineLines = 100;

// A line a node, to the greatest depth that fits in kMaxOutlineLines.
std::string Outline(const TreeGame& game, const TreeGame::State& root);

}  // namespace cutnode::tree
