// Connect Four's lemmas, live snapshots and mirror images, against plain minimax on an array.
#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "../games/connect4/grid.h"
#include "proof/checker/rules_list.h"
#include "tests/search/oracle.h"

namespace cutnode::proof {
namespace {

using connect4::Grid;

// Tries every position that can follow those that it is given, on one board.
class Survey {
 public:
  explicit Survey(connect4::Size size)
      : grid_(size), oracle_(grid_), view_(OpenRules(connect4::NameOf(size), "").value()) {}

  void From(const std::vector<Move>& moves) {
    for (const Move move : moves) view_->Play(move);
    Visit(connect4::After(grid_, moves));
    for (size_t count = 0; count < moves.size(); ++count) view_->Undo();
  }

  const Grid& grid() const { return grid_; }
  size_t positions() const { return seen_.size(); }
  size_t snapshots() const { return value_by_snapshot_.size(); }
  // The positions whose value the lemmas show to the side that waits, in an open game.
  size_t exactly_secured() const { return exactly_secured_; }

 private:
  void Visit(const Grid::State& state) {
    if (!seen_.insert(state.cells).second || testing::Test::HasFailure()) return;
    const Value value = oracle_.ValueOf(state);
    const Side mover = view_->Mover();
    ExpectSound(mover, value, state);
    ExpectSound(Opponent(mover), -value, state);
    exactly_secured_ +=
        static_cast<size_t>(view_->MoveCount() > 0 && view_->Secures(Opponent(mover), -value));
    for (int image = 0; image < 2; ++image, view_->Reflect()) {
      const std::string snapshot(view_->LiveSnapshot());
      EXPECT_EQ(value_by_snapshot_.try_emplace(snapshot, value).first->second, value)
          << state.cells;
    }
    for (const Move move : grid_.LegalMoves(state)) {
      view_->Play(move);
      Visit(grid_.Play(state, move));
      view_->Undo();
    }
  }

  // No bound above the value is secured, and play can go on from one that is.
  void ExpectSound(Side side, Value value, const Grid::State& state) {
    for (const Value bound : {value + 1, value + 2, std::max<Value>(value + 3, 1)}) {
      EXPECT_FALSE(view_->Secures(side, bound)) << state.cells << " " << bound;
    }
    for (const Value bound : {value - 1, value}) {
      const size_t moves = view_->MoveCount();
      if (moves == 0 || !view_->Secures(side, bound)) continue;
      size_t secure = 0;
      for (size_t index = 0; index < moves; ++index) {
        view_->Play(view_->MoveAt(index));
        secure += static_cast<size_t>(view_->Secures(side, bound));
        view_->Undo();
      }
      EXPECT_GE(secure, side == view_->Mover() ? 1 : moves) << state.cells << " " << bound;
    }
  }

  Grid grid_;
  Oracle<Grid> oracle_;
  std::unique_ptr<RulesView> view_;
  std::unordered_set<std::string> seen_;
  std::unordered_map<std::string, Value> value_by_snapshot_;
  size_t exactly_secured_ = 0;
};

TEST(Lemmas, HoldInEveryPositionOfTheSmallestBoard) {
  Survey survey({4, 4});
  survey.From({});
  EXPECT_EQ(survey.positions(), 161'029);
  EXPECT_LT(survey.snapshots(), survey.positions() / 2);
  EXPECT_GT(survey.exactly_secured(), survey.positions() / 4);
}

TEST(Lemmas, HoldInEndgamesOnEveryBoard) {
  std::vector<connect4::Size> sizes(connect4::kSizes.begin(), connect4::kSizes.end());
  for (int width = 4; width <= 9; ++width) {
    for (int height = 4; height <= 8; ++height) sizes.push_back({width, height});
  }
  Dice dice(1);
  for (const connect4::Size size : sizes) {
    SCOPED_TRACE(connect4::NameOf(size));
    Survey survey(size);
    while (survey.positions() < 4000 && !HasFailure()) {
      survey.From(survey.grid().MovesUntil(static_cast<int>(dice.Between(8, 11)), dice));
    }
    EXPECT_GT(survey.exactly_secured(), 100);
  }
}

}  // namespace
}  // namespace cutnode::proof
