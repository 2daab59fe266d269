// A game as players write it down: a transcript, a board with or without moves, an OBF line or GGF.
#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "games/othello/rules/rules.h"

namespace cutnode::othello {

class Record {
 public:
  explicit Record(const Position& start = kStart) : start_(start), end_(start) {}

  // Empty text is the start of the game.
  static absl::StatusOr<Record> Read(std::string_view text);

  // Plays a written move, after a pass if one is due and was left out. `side` is whose move the
  // text says that it is.
  absl::Status Play(std::string_view text, std::optional<Side> side = std::nullopt);

  const Position& start() const { return start_; }
  // Legal, with every pass.
  const std::vector<Move>& moves() const { return moves_; }
  // What an OBF line says that each move after those is worth.
  const std::vector<std::pair<Move, Value>>& scores() const { return scores_; }

 private:
  absl::Status PlayAll(std::string_view text);
  absl::Status AddScore(std::string_view text);
  void Append(Move move);

  Position start_;
  Position end_;
  std::vector<Move> moves_;
  int written_ = 0;
  std::vector<std::pair<Move, Value>> scores_;
};

}  // namespace cutnode::othello
