#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "fixtures.h"

namespace cutnode::chess {
namespace {

std::string Mirrored(const Position& position) {
  std::vector<std::string> fields = absl::StrSplit(Fen(position), ' ');
  std::vector<std::string> ranks = absl::StrSplit(fields[0], '/');
  std::ranges::reverse(ranks);
  std::string pieces = absl::StrJoin(ranks, "/");
  for (char& c : pieces) c = absl::ascii_isalpha(c) ? static_cast<char>(c ^ ' ') : c;
  return pieces + (fields[1] == "w" ? " b - - " : " w - - ") + fields[4];
}

TEST(ChessKnowledge, TheEvaluationKnowsNoColour) {
  ForRandomPositions([](const std::vector<Chess::State>& line) {
    ASSERT_EQ(Evaluate(line.back()), Evaluate(Open(Mirrored(line.back())).state))
        << Fen(line.back());
  });
}

TEST(ChessKnowledge, AnExchangeCountsEveryRecaptureThatPays) {
  for (const auto& [fen, name, net] : std::vector<std::tuple<std::string, std::string, Value>>{
           {"k7/8/8/3p4/8/8/8/K2R4 w - -", "Rxd5", 100},
           {"k7/8/4p3/3p4/8/8/8/K2R4 w - -", "Rxd5", -400},
           {"k2r4/8/8/3p4/8/8/3R4/K2R4 w - -", "Rxd5", 100},
           {"8/8/4k3/3p4/8/8/3R4/K2R4 w - -", "Rxd5", 100},
           {"k6r/4P3/8/8/8/8/8/K7 w - -", "e8=Q", -100},
       }) {
    const Chess::State state = Open(fen).state;
    EXPECT_EQ(Chess::StaticExchange(state, Chess::ParseMove(state, name).value()), net) << fen;
  }
}

// In floating point, where nothing overflows or is rounded.
std::array<double, 2> PlainNetworkScore(const Board& board, const Network& network) {
  std::array<std::vector<size_t>, 2> seen;
  inputs::ForEach(board, ActivityOf<kWhite>(board, kWeights), ActivityOf<kBlack>(board, kWeights),
                  [&](size_t for_white, size_t for_black) {
                    seen[kWhite].push_back(for_white);
                    seen[kBlack].push_back(for_black);
                  });
  EXPECT_LE(seen[kWhite].size(), inputs::kMostActive);
  std::array<double, 2> score{};
  for (const Color color : {kWhite, kBlack}) {
    for (size_t unit = 0; unit < Network::kHidden; ++unit) {
      double sum = network.bias[unit];
      for (const size_t input : seen[color]) sum += network.inputs.at(input)[unit];
      const double level = std::pow(std::clamp(sum / kActivationUnit, 0.0, 1.0), 2) /
                           (color == kWhite ? kOutputsPerCentipawn : -kOutputsPerCentipawn);
      score[0] += level * network.opening[board.mover == color ? 1 : 0][unit];
      score[1] += level * network.ending[board.mover == color ? 1 : 0][unit];
    }
  }
  return score;
}

TEST(ChessKnowledge, TheNetworkLosesLittleInFixedPoint) {
  double most = 0;
  const auto check = [&](const Position& position) {
    const Board& board = position.board;
    const Score fixed =
        WhitesScore(board, kWeights, &TrainedNetwork()) - WhitesScore(board, kWeights);
    const auto [opening, ending] = PlainNetworkScore(board, TrainedNetwork());
    ASSERT_NEAR(fixed.opening, opening, 1.5) << Fen(position);
    ASSERT_NEAR(fixed.ending, ending, 1.5) << Fen(position);
    most = std::max(most, std::abs(opening));
  };
  ForRandomPositions([&](const std::vector<Chess::State>& line) { check(line.back()); });
  check(Open("kbqqqqrr/nbqqqqqn/8/8/8/8/NBQQQQQN/KBQQQQRR w - -").state);
  EXPECT_GT(most, 50);
}

TEST(ChessKnowledge, AMovesPerilIsThatOfItsSquaresAttackers) {
  ForRandomPositions([](const std::vector<Chess::State>& line) {
    const Board& board = line.back().board;
    const Threats threats(board);
    for (const Move move : MovesOn(board)) {
      const Piece piece = board.at[From(move)];
      const auto level = [&](Square square) {
        size_t worst = 0;
        for (const Square from :
             Squares{board.Attackers(square, board.occupied()) & board.theirs()}) {
          const bool lesser = board.at[from] != kKing && kWorth[board.at[from]] < kWorth[piece];
          worst = std::max<size_t>(worst, lesser ? 2 : 1);
        }
        return worst;
      };
      ASSERT_EQ(threats.Peril(piece, move), 3 * level(From(move)) + level(To(move)))
          << Fen(line.back()) << ' ' << UciName(move);
    }
  });
}

TEST(ChessKnowledge, ThePickerSortsAsTheStandardLibraryDoes) {
  const Chess game;
  History history(1);
  Dice dice(2);
  ForRandomPositions([&](const std::vector<Chess::State>& line) {
    const MoveList moves = MovesOn(line.back().board);
    if (moves.empty()) return;
    MovePicker<Chess> picker(game, line.back(), history, {}, moves, dice.Pick(moves));
    const auto rank = [](Move move) { return (static_cast<int>(move % 7) - 3) * 300'000; };
    std::vector<Move> listed(moves.size());
    for (size_t turn = 0; turn < picker.size(); ++turn) listed[turn] = picker.move(turn);
    ASSERT_TRUE(std::ranges::is_permutation(listed, moves));
    std::multimap<int, Move, std::greater<>> sorted;  // It keeps the order of equal ranks.
    for (const Move move : listed) sorted.emplace(rank(move), move);
    picker.SortBy([&](size_t turn) { return rank(picker.move(turn)); });
    for (size_t turn = 0; const auto& [_, move] : sorted) ASSERT_EQ(picker.move(turn++), move);
  });
}

}  // namespace
}  // namespace cutnode::chess
