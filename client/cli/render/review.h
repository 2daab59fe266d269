// A reviewed game, for people. The moves are in the order of play, and there is at least one.
#pragma once

#include <span>
#include <string>

#include "cutnode/v1/service.pb.h"

namespace cutnode::client {

// A row a move, then each side's errors and accuracy.
std::string RenderReview(std::span<const v1::ReviewResponse> moves);

// The value after each move, for the first player.
std::string ReviewAsSvg(std::span<const v1::ReviewResponse> moves);

// A whole game of chess with its tags, evaluations, marks and better lines.
std::string ReviewAsPgn(std::span<const v1::ReviewResponse> moves);

}  // namespace cutnode::client
