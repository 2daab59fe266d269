// A game as players write it down: a transcript, a board with or without moves, an OBF line, GGF or
// PGN.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/expected.h"
#include "games/othello/rules/rules.h"
#include "games/pgn.h"
#include "games/words.h"

namespace cutnode::othello {

class Record {
 public:
  // Empty text is the start of the game.
  static absl::StatusOr<Record> Read(std::string_view text);

  // Before any move.
  void SetStart(const Position& start) { start_ = end_ = start; }
  // Plays a written move, after a pass if one is due and was left out. `side` is whose move the
  // text says that it is.
  absl::Status Play(std::string_view text, std::optional<Side> side = std::nullopt);
  // Black's lead at the end. It is the expected answer if the moves finish the game.
  void SetFinalScore(Value score) { final_score_ = score; }
  // Drops the moves from where `empties` squares are left. Of a pass there, the position after it.
  absl::Status StopAt(int empties);

  const Position& start() const { return start_; }
  // Legal, with every pass.
  const std::vector<Move>& moves() const { return moves_; }
  // What the text says of the position after those.
  Expected expected() const;
  Warnings& warnings() { return warnings_; }

 private:
  absl::Status ReadTags(const std::vector<pgn::Tag>& tags);
  absl::Status ReadFields(std::string_view text, bool after_board);
  absl::Status PlayAll(std::string_view text);
  bool TakeResult(std::string_view word);
  absl::Status AddScore(std::string_view text);
  void Append(Move move);

  Position start_ = kStart;
  Position end_ = kStart;
  std::vector<Move> moves_;
  int written_ = 0;
  Warnings warnings_;

  // From OBF, for the side to move after the last move.
  std::vector<Expected::MoveValue> scores_;
  std::optional<Value> value_;
  // From a game's record, for Black.
  std::optional<Value> final_score_;
  std::optional<int> winner_;
  std::optional<Value> theoretical_score_;  // With perfect play from `theoretical_empties_` on.
  std::optional<int> theoretical_empties_;
};

}  // namespace cutnode::othello
