#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "fixtures.h"

namespace cutnode::chess {
namespace {

// Counts each board once a depth, so the counts hold only if keys tell boards apart too.
class Perft {
 public:
  uint64_t operator()(const Board& board, int depth) {
    if (depth == 1) return MovesOn(board).size();
    const Key key = Chess::BoardKey({{board}});
    if (const auto known = counts_.find({key.check, depth}); known != counts_.end()) {
      return known->second;
    }
    uint64_t count = 0;
    for (const Move move : MovesOn(board)) {
      Board after = board;
      after.Play(move);
      count += (*this)(after, depth - 1);
    }
    return counts_[{key.check, depth}] = count;
  }

 private:
  absl::flat_hash_map<std::pair<uint64_t, int>, uint64_t> counts_;
};

std::string WithoutCounters(const Position& position) { return Fen({position.board}); }

TEST(ChessRules, PerftFromTheStart) { EXPECT_EQ(Perft()(Open("").state.board, 4), 197'281); }

TEST(ChessRules, PerftMatchesThePublicSuite) {
  const std::vector<std::string> lines = SuiteLines("standard.epd");
  if (lines.empty()) GTEST_SKIP() << "CUTNODE_SUITES is unset";
  for (const std::string& line : lines) {
    const Board board = Open(line).state.board;
    Perft perft;
    std::istringstream counts(line.substr(line.find(';')));
    std::string depth;
    for (uint64_t count = 0; counts >> depth >> count && (kThorough || count < 30'000);) {
      EXPECT_EQ(perft(board, std::stoi(depth.substr(2))), count) << line;
    }
  }
}

TEST(ChessRules, ShortCutsAgreeWithPlayingTheMoves) {
  ForRandomPositions([](const std::vector<Chess::State>& line) {
    const Board& board = line.back().board;
    std::vector<Move> gaining;
    for (const Move move : MovesOn(board)) {
      Board after = board;
      after.Play(move);
      ASSERT_EQ(GivesCheck(board, move), after.checkers != 0) << Fen(line.back()) << move;
      ASSERT_EQ(CheckSquares(board).GivesCheck(move), after.checkers != 0) << Fen(line.back());
      ASSERT_EQ(CanMove(after), !MovesOn(after).empty());
      const bool takes = Count(after.occupied()) < Count(board.occupied());
      if (Promotion(move) == kNoPiece ? takes : Promotion(move) == kQueen) gaining.push_back(move);
    }
    ASSERT_TRUE(std::ranges::is_permutation(CapturesAndPromotions(board), gaining));
    ASSERT_TRUE(std::ranges::is_permutation(Chess::OrderedMoves(line.back()),
                                            Chess::LegalMoves(line.back())));
  });
}

TEST(ChessRules, CastlingEnPassantAndPromotionMayCheck) {
  for (const auto& [fen, name] : std::vector<std::pair<std::string, std::string>>{
           {"5k2/8/8/8/8/8/8/4K2R w K -", "O-O"},
           {"8/8/8/k2pP2R/8/8/8/4K3 w - d6", "exd6"},
           {"8/4P3/5k2/8/8/8/8/4K3 w - -", "e8=N"},
           {"8/8/8/8/8/8/8/k2K3R w - -", "Kd2"},
       }) {
    const Chess::State state = Open(fen).state;
    EXPECT_TRUE(Chess::ChecksOf(state).GivesCheck(Chess::ParseMove(state, name).value())) << fen;
  }
}

TEST(ChessRules, RepetitionsAreThoseOfTheBoardsSoFar) {
  std::map<std::string, int> seen;
  int draws = 0;
  ForRandomPositions([&](const std::vector<Chess::State>& line) {
    if (line.size() == 2) seen = {{WithoutCounters(line.front()), 1}};
    const Chess::State& state = line.back();
    const int earlier = seen[WithoutCounters(state)]++;
    if (state.clock >= kMaxClock) return;
    ASSERT_EQ(state.earlier, earlier) << FenWithTrail(state);
    draws += static_cast<int>(earlier >= 2);

    const Chess::State read = Open(FenWithTrail(state)).state;
    ASSERT_EQ(std::tuple(Fen(read), read.earlier, read.repeated),
              std::tuple(Fen(state), state.earlier, state.repeated));
  });
  EXPECT_GT(draws, 10);
}

TEST(ChessRules, TheGameEndsAsTheLawsSay) {
  constexpr std::optional<Value> kGoesOn;
  for (const auto& [text, outcome] : std::vector<std::pair<std::string, std::optional<Value>>>{
           {"f3 e5 g4 Qh4#", -kMate},
           {"7k/5Q2/6K1/8/8/8/8/8 b - -", 0},
           {"Nf3 Nf6 Ng1 Ng8 Nf3 Nf6 Ng1", kGoesOn},
           {"Nf3 Nf6 Ng1 Ng8 Nf3 Nf6 Ng1 Ng8", 0},
           {"Nf3 Nf6 Ng1 Ng8 Nf3 Nf6 Ng1 Ng8 e4", kGoesOn},
           // The first of three like boards had a right that the others lack.
           {"r3k3/8/8/8/8/8/8/4K2R w K - Rh2 Ra7 Rh1 Ra8 Rh2 Ra7 Rh1 Ra8", kGoesOn},
           {"4k3/8/8/3pP3/8/8/8/4K3 w - d6 Kd1 Kd8 Ke1 Ke8 Kd1 Kd8 Ke1 Ke8", kGoesOn},
           {"4r1k1/8/8/3pP3/8/8/8/4K3 w - d6 Kd1 Kh8 Ke1 Kg8 Kd1 Kh8 Ke1 Kg8", 0},
           {"7k/8/6K1/8/8/8/8/R7 w - - 98 1 Ra2", kGoesOn},
           {"7k/8/6K1/8/8/8/8/R7 w - - 99 1 Ra2", 0},
           {"7k/8/6K1/8/8/8/8/R7 w - - 99 1 Ra8", -kMate},
           {"k7/8/8/8/8/8/8/KN6 w - -", 0},
           {"kb6/8/8/8/8/8/8/K1B5 w - -", 0},
           {"kb6/8/8/8/8/8/8/KB6 w - -", kGoesOn},
           {"kn6/8/8/8/8/8/8/KB6 w - -", kGoesOn},
           {"k7/8/8/8/8/8/8/KNN5 w - -", kGoesOn},
       }) {
    EXPECT_EQ(Chess::Outcome(Open(text).state), outcome) << text;
  }
}

}  // namespace
}  // namespace cutnode::chess
