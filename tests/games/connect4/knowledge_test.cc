// What Connect Four tells the search beyond its rules must be true.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "games/connect4/game.h"
#include "games/connect4/tactics.h"
#include "games/connect4/tempo.h"
#include "grid.h"
#include "search/tiers.h"
#include "tests/search/oracle.h"

namespace cutnode::connect4 {
namespace {

// Calls `check(game, state, oracle, the same state on the array)` for every unfinished position
// that can follow some late ones.
template <class B, class Check>
void ForEachEnding(Size size, Check check) {
  const Connect4<B> game(size);
  const Grid grid(size);
  Oracle oracle(grid);
  std::set<std::string> seen;
  const auto walk = [&](const auto& self, const auto& state, const Grid::State& cells) -> void {
    if (grid.Outcome(cells) || testing::Test::HasFailure()) return;
    if (!seen.insert(cells.cells).second) return;
    check(game, state, oracle, cells);
    for (const Move move : grid.LegalMoves(cells)) {
      self(self, game.Play(state, move), grid.Play(cells, move));
    }
  };
  Dice dice(3);
  for (int ending = 0; ending < 10; ++ending) {
    const std::vector<Move> moves = grid.MovesUntil(9, dice);
    walk(walk, After(game, moves), After(grid, moves));
  }
}

TEST(Connect4Knowledge, StaticBoundsHoldAndTheFirstMoveAttainsTheLowerOne) {
  ForEachSize([]<class B>(Size size) {
    ForEachEnding<B>(size, [&](const auto& game, const auto& state, auto& oracle, auto& cells) {
      const Bounds bounds = game.StaticBounds(state);
      const auto moves = MovesInOrder(game, state);
      ASSERT_TRUE(std::ranges::is_permutation(moves, game.LegalMoves(state))) << cells.cells;
      EXPECT_GE(bounds.upper, oracle.ValueOf(cells)) << NameOf(size) << " " << cells.cells;
      EXPECT_LE(bounds.lower, oracle.ValueOf(cells, *moves.begin()))
          << NameOf(size) << " " << cells.cells;
      EXPECT_LT(std::abs(game.Evaluate(state)), game.kEvaluationScale) << cells.cells;
    });
  });
}

TEST(Connect4Knowledge, EqualKeysHaveEqualValuesAtEveryDepth) {
  int merged = 0;
  ForEachSize([&]<class B>(Size size) {
    std::map<std::pair<uint64_t, uint64_t>, std::tuple<Value, Value, int>> by_key;
    ForEachEnding<B>(size, [&](const auto& game, const auto& state, auto& oracle, auto& cells) {
      const Key key = game.KeyOf(state);
      const std::tuple facts(oracle.ValueOf(cells), Estimate(game, state), game.Height(state));
      const auto [entry, is_new] = by_key.try_emplace({key.index, key.check}, facts);
      merged += static_cast<int>(!is_new);
      EXPECT_EQ(entry->second, facts) << NameOf(size) << " " << cells.cells;
    });
  });
  EXPECT_GT(merged, 0);
}

TEST(Connect4Knowledge, WhatLiesBeyondReachChangesNoValueOnAnySmallBoard) {
  int beyond = 0;
  for (int width = kMinSide; width <= 7; ++width) {
    for (int height = kMinSide; height <= 7; ++height) {
      const Connect4<SmallBoard> game({width, height});
      const SmallBoard board({width, height});
      const Grid grid({width, height});
      Dice dice(9);
      for (int round = 0; round < 12; ++round) {
        const std::vector<Move> moves = grid.MovesUntil(10, dice);
        const auto state = After(game, moves);
        const Grid::State cells = After(grid, moves);
        // Any stone out of its player's reach may change sides, unless that gives it a new use.
        const uint64_t idle =
            (state.own & ~state.mover.reach) | (state.theirs() & ~state.waiter.reach);
        const Value value = Oracle(grid).ValueOf(cells);
        for (int trial = 0; trial < 8; ++trial) {
          CellGrid changed = CellGrid::Of(board, state, game.Mover(state));
          Grid::State changed_cells = cells;
          std::vector<std::pair<int, int>> places[2];
          changed.ForEachCell([&](int column, int row) {
            if ((idle >> (column * board.stride() + row) & 1) == 0) return;
            places[changed.at(column, row) == Side::kMax ? 0 : 1].emplace_back(column, row);
          });
          if (places[0].empty() || places[1].empty()) break;
          const auto [x_column, x_row] = dice.Pick(places[0]);
          const auto [o_column, o_row] = dice.Pick(places[1]);
          std::swap(changed.at(x_column, x_row), changed.at(o_column, o_row));
          std::swap(changed_cells.cells[x_column * height + x_row],
                    changed_cells.cells[o_column * height + o_row]);
          if (!changed.Lines(Side::kMax).empty() || !changed.Lines(Side::kMin).empty()) continue;
          const auto twin = game.StateOf(changed);
          if (game.KeyOf(twin) != game.KeyOf(state)) continue;
          beyond += static_cast<int>(twin.mover.threats != state.mover.threats ||
                                     twin.waiter.threats != state.waiter.threats);
          ASSERT_EQ(Oracle(grid).ValueOf(changed_cells), value) << cells.cells;
          ASSERT_EQ(Estimate(game, twin), Estimate(game, state)) << cells.cells;
        }
      }
    }
  }
  EXPECT_GT(beyond, 0) << "no pair of positions differed in a threat that is out of reach";
}

template <class Check>
void ForEachEndingOfEverySmallBoard(Check check) {
  for (int width = kMinSide; width <= 8; ++width) {
    for (int height = kMinSide; height <= 7; ++height) {
      ForEachEnding<SmallBoard>(
          {width, height}, [&](auto&... ending) { check(SmallBoard({width, height}), ending...); });
    }
  }
}

TEST(Connect4Knowledge, NoTestNeedsATempoMoveThatIsLeftOutOnAnySmallBoard) {
  int alike = 0;
  int cancelled = 0;
  ForEachEndingOfEverySmallBoard(
      [&](const SmallBoard& board, const auto& game, const auto& state, auto& oracle, auto& cells) {
        const Value truth = oracle.ValueOf(cells);
        const uint64_t tempi = TempoCells(board, state) & (state.all + board.bottom());
        for (Value gamma = -5; gamma <= 6; ++gamma) {
          Expansion<SmallBoard> children;
          const Verdict verdict = game.Expand(state, gamma, children);
          ASSERT_EQ(verdict.bounds.Clamp(truth), truth) << cells.cells << " at " << gamma;
          if (verdict.bounds.Decides(gamma)) continue;
          Value best = verdict.omitted;
          int kept = 0;
          for (size_t index = 0; index < children.size(); ++index) {
            best = std::max(best, oracle.ValueOf(cells, children.move(index)));
            kept += static_cast<int>((children.cell[children.move(index)] & tempi) != 0);
          }
          ASSERT_LT(verdict.omitted, gamma) << cells.cells;
          ASSERT_GE(best, truth) << cells.cells << " at " << gamma;
          alike += static_cast<int>(kept == 1 && CountBits(tempi) > 1);
          cancelled += static_cast<int>(kept == 0 && tempi != 0 && children.size() > 1);
        }
      });
  EXPECT_GT(alike, 0);
  EXPECT_GT(cancelled, 0);
}

TEST(Connect4Knowledge, ItDoesNotMatterWhichTempoMoveIsPlayedOnAnySmallBoard) {
  int pairs = 0;
  ForEachEndingOfEverySmallBoard(
      [&](const SmallBoard& board, const auto& game, const auto& state, auto& oracle, auto& cells) {
        const uint64_t tempi = TempoCells(board, state) & (state.all + board.bottom());
        if (CountBits(tempi) < 2 || game.StaticBounds(state).exact()) return;
        const auto facts = [&](uint64_t among) {
          const auto move = static_cast<Move>(board.ColumnOf(among));
          const auto child = game.Play(state, move);
          return std::tuple(oracle.ValueOf(cells, move), game.KeyOf(child), Estimate(game, child));
        };
        ++pairs;
        ASSERT_EQ(facts(tempi), facts(tempi & (tempi - 1))) << cells.cells;
      });
  EXPECT_GT(pairs, 0);
}

TEST(Connect4Knowledge, TheQuickTestMissesNoWinInTwo) {
  ForEachSize([]<class B>(Size size) {
    using Bits = typename B::Bits;
    const B board(size);
    const auto threats_of = [&](Bits stones) {
      return Completions(stones, board.stride()) & board.cells();
    };
    Dice dice(5);
    int wins = 0;
    int cleared = 0;
    for (int game = 0; game < 1000; ++game) {
      // Nobody takes a win, and few leave one, so threats pile up until the board is nearly full.
      for (Bits own = 0, all = 0; CountBits(board.cells() & ~all) > 2; own ^= all) {
        const Bits playable = (all + board.bottom()) & board.cells();
        if ((threats_of(own) & playable) == 0) {
          const bool win = Tactics<Bits, B>(board, own).WinsInTwo(all, playable) != 0;
          const bool may_win = MayWinInTwo(board, own, threats_of(own), all) != 0;
          ASSERT_TRUE(may_win || !win) << NameOf(size) << ", game " << game;
          wins += static_cast<int>(win);
          cleared += static_cast<int>(!may_win);
        }
        const Bits safe = Replies(board, own ^ all, all);
        std::vector<Bits> cells;
        for (Bits rest = (safe != 0 ? safe : playable) & ~threats_of(own); rest != 0;
             rest &= rest - 1) {
          cells.push_back(rest & -rest);
        }
        if (cells.empty()) break;
        const Bits cell = dice.Pick(cells);
        own |= cell;
        all |= cell;
      }
    }
    EXPECT_GT(wins, 0) << NameOf(size);
    EXPECT_GT(cleared, wins) << NameOf(size);
  });
}

TEST(Connect4Knowledge, EveryBoardMirrorsAndNumbersItsColumns) {
  for (int width = kMinSide; width <= kMaxSide; ++width) {
    for (int height = kMinSide; height <= kMaxSide && LargeBoard::Fits({width, height}); ++height) {
      OnItsBoard({width, height}, []<class B>(Size size) {
        const B board(size);
        const auto cell = [&](int column, int row) {
          return typename B::Bits{1} << (column * board.stride() + row);
        };
        for (int column = 0; column < size.width; ++column) {
          for (int row = 0; row <= size.height; ++row) {
            ASSERT_EQ(board.ColumnOf(cell(column, row)), column) << NameOf(size);
            ASSERT_TRUE(board.Mirror(cell(column, row)) == cell(size.width - 1 - column, row))
                << NameOf(size);
          }
        }
      });
    }
  }
}

// Otherwise the value at a fixed depth would depend on which of the two a thread met first.
TEST(Connect4Knowledge, AMirrorImageHasTheSameKeyAndEstimate) {
  ForEachSize([]<class B>(Size size) {
    const Connect4<B> game(size);
    const Grid grid(size);
    Dice dice(4);
    for (int round = 0; round < 10'000 / grid.area(); ++round) {
      const std::vector<Move> moves = grid.MovesUntil(grid.area() / 5, dice);
      auto state = game.Start();
      auto image = game.Start();
      for (const Move move : moves) {
        state = game.Play(state, move);
        image = game.Play(image, size.width - 1 - move);
        ASSERT_EQ(game.KeyOf(state), game.KeyOf(image)) << NameOf(size) << " " << TextOf(moves);
        ASSERT_EQ(Estimate(game, state), Estimate(game, image))
            << NameOf(size) << " " << TextOf(moves).substr(0, grid.area() - game.Height(state));
      }
    }
  });
}

TEST(Connect4Knowledge, EachSizeHasItsOwnIdentity) {
  std::set<uint64_t> identities;
  ForEachSize([&]<class B>(Size size) { identities.insert(Connect4<B>(size).Identity().check); });
  identities.insert(Connect4<SmallBoard>({4, 5}).Identity().check);
  EXPECT_EQ(identities.size(), kSizes.size() + 1);
}

}  // namespace
}  // namespace cutnode::connect4
