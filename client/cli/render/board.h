#pragma once

#include <string>

#include "cutnode/v1/service.pb.h"

namespace cutnode::client {

struct BoardStyle {
  bool colour = false;
  v1::Player viewer = v1::PLAYER_MAX;
};

// The board for someone who plays on it: (X) is the last move, [X] the winning line, and * a square
// that can be played. It is safe to print as it stands. A game without rows of cells gives the
// server's own drawing.
std::string RenderPlayingBoard(const v1::DescribePositionResponse& position, BoardStyle style);

}  // namespace cutnode::client
