#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/parser/parser.h"
#include "cutnode/v1/position.pb.h"

namespace cutnode::client {

// GAME [POSITION] [--file FILE] [--moves MOVES]
struct PositionFlags {
  std::string game;
  std::optional<std::string> text;
  std::string file;
  std::vector<std::string> moves;

  FlagGroup Declare();

  // Whether the flags name a file of one position a line. If not, Single() reads them.
  bool NamesList() const;
  absl::StatusOr<v1::Position> Single(const std::stop_token& stop) const;

  // The position that `line` and the moves give.
  v1::Position From(std::string line) const;
};

}  // namespace cutnode::client
