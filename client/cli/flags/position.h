#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/parser/parser.h"
#include "client/formats/position_file.h"
#include "cutnode/v1/position.pb.h"

namespace cutnode::client {

// GAME [POSITION] [--file FILE] [--moves MOVES] [--columns-from N] [--empties N]
struct PositionFlags {
  std::string game;
  std::optional<std::string> text;
  std::string file;
  std::vector<std::string> moves;
  std::optional<uint32_t> columns_from;
  std::optional<uint32_t> empties;

  FlagGroup Declare();

  // Whether the flags name a file of one position a line. If not, Single() reads them.
  bool NamesList() const;
  absl::StatusOr<v1::Position> Single(const std::stop_token& stop) const;
  absl::StatusOr<PositionFile> OpenList(const std::stop_token& stop) const;

  // `error`, which the single position met, with advice if a file's name was given in its place.
  absl::Status Explain(const absl::Status& error) const;

  // The position that `line` and the moves give.
  v1::Position From(std::string line) const;
};

}  // namespace cutnode::client
