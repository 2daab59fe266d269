#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "fixtures.h"
#include "games/chess/rules/possible.h"
#include "proof/checker/format.h"
#include "proof/checker/verification.h"

namespace cutnode::chess {
namespace {

// 1. Kb6 Kb8 2. Rh8 and 1. Kc7 Ka7 2. Ra1.
const std::string kMateInTwo = "k7/8/2K5/8/8/8/8/7R w - - ";
// 1. Ra6 alone mates in two, and has been played twice before.
const std::string kMorphy = "kbK5/pp6/1P6/8/8/8/8/R7 w - - 0 1";
const std::string kMorphyRepeated = "kbK5/pp6/RP6/8/8/8/8/8 b - - 0 1 Be5 Ra5 Bb8 Ra6 Be5 Ra1 Bb8";

// The oracle: the rules alone, with no table.
bool MatesWithin(const Position& position, int moves) {
  return moves > 0 && std::ranges::any_of(Rules::LegalMoves(position), [&](Move move) {
           const Position after = Rules::Play(position, move);
           if (const std::optional<Value> outcome = Rules::Outcome(after)) return *outcome < 0;
           return moves > 1 && std::ranges::all_of(Rules::LegalMoves(after), [&](Move reply) {
                    return MatesWithin(Rules::Play(after, reply), moves - 1);
                  });
         });
}

// 0 if there is none within `most` moves.
int ShortestMate(const Position& position, int most) {
  for (int moves = 1; moves <= most; ++moves) {
    if (MatesWithin(position, moves)) return moves;
  }
  return 0;
}

// A few pieces in a corner, where mates are near.
Board RandomEnding(Dice& dice) {
  while (true) {
    Board board;
    const auto put = [&](Color color, Piece piece, int reach) {
      const Square square = SquareAt(dice.Between(0, reach), 7 - dice.Between(0, reach));
      if (board.at[square] == kNoPiece) board.Put(color, piece, square);
    };
    put(kBlack, kKing, 1);
    put(kWhite, kKing, 3);
    put(kWhite, dice.Pick({kRook, kRook, kQueen}), 7);
    if (dice.OneIn(2)) put(dice.Pick({kWhite, kBlack}), dice.Pick({kPawn, kKnight, kBishop}), 4);
    if (!WhyImpossible(board)) return board;
  }
}

// `board` again, with a late clock or after both sides have stepped to and fro.
std::string WithRandomPast(const Board& board, Dice& dice) {
  const bool late = dice.OneIn(3);
  std::string fen = Fen({.board = board, .clock = late ? int(dice.Between(93, 99)) : 0});
  for (int tries = 0; !late && tries < 20; ++tries) {
    std::string text = fen;
    const Position start = Open(fen).state;
    if (Rules::Outcome(start)) break;
    const Move move = dice.Pick(MovesOn(start.board));
    const MoveList replies = MovesOn(Rules::Play(start, move).board);
    if (replies.empty()) continue;
    const Move reply = dice.Pick(replies);
    // From the board after `move` and round to it again, so that it alone has stood twice.
    text = Fen(Rules::Play(start, move));
    const Move back = MakeMove(To(move), From(move));
    const Move return_trip = MakeMove(To(reply), From(reply));
    for (const Move step : {reply, back, return_trip, move, reply, back, return_trip}) {
      text += ' ' + UciName(step);
    }
    if (ChessFamily::Open("", text).ok()) return text;
  }
  return fen;
}

void ExpectMate(const SearchResult& result, std::string_view text, int moves, int limit) {
  const Findings<std::string>& found = result.findings;
  EXPECT_EQ(result.mate, moves) << text;
  if (moves == 0) {
    EXPECT_LT(found.bounds.upper, MateIn(limit)) << text;
    EXPECT_THAT(found.stop_reason, testing::AnyOf(StopReason::kNoMate, StopReason::kSolved));
  } else {
    EXPECT_EQ(found.bounds, Bounds::Exactly(MateIn(moves))) << text;
    EXPECT_EQ(ValueAfter(text, found.line), MateIn(moves)) << text;
  }
}

std::string ProofOf(Engine& engine, std::string_view text, SearchOptions options = {},
                    std::optional<int> limit = {}) {
  const SearchRequest request{{"chess", text}, "", options, false, proof::Budget{}, {}, limit};
  return engine.Search(request, {}).value().proof.value().value().file;
}

std::optional<Bounds> ProvenBy(Engine& engine, std::string_view text, SearchOptions options,
                               std::optional<int> limit = {}) {
  const proof::Verification checked = proof::Verify(ProofOf(engine, text, options, limit)).value();
  return checked.ruling.fault ? std::nullopt : std::optional(checked.claim);
}

bool IsCheckmate(const Board& board) { return board.checkers != 0 && MovesOn(board).empty(); }

Board BoardAfter(Board board, Move move) {
  board.Play(move);
  return board;
}

bool HasMateInOne(const Board& board) {
  return std::ranges::any_of(MovesOn(board),
                             [&](Move move) { return IsCheckmate(BoardAfter(board, move)); });
}

// Random games, and mates by castling, en passant, promotion and a discovering king or pawn.
TEST(ChessMates, TheLastMovesAgreeWithTryingEveryMove) {
  Dice dice(3);
  int mates = 0;
  Move hint = 0;
  for (const std::string_view start :
       {kStartFen.data(), "r3k2r/1P4P1/8/2pP1Q2/1p3q2/8/Pp2P1p1/R3K2R w KQkq c6",
        "8/8/8/8/8/8/R7/R3K2k w Q -", "4rkr1/4p1p1/8/8/8/8/8/4K2R w K -",
        "5K2/8/2qk4/2nPp3/3r4/6B1/B7/3R4 w - e6", "6nb/5Ppk/7p/8/8/8/8/K7 w",
        "k7/pr6/K7/8/8/8/8/R6B w", "8/8/8/8/8/pp6/k1K4R/b7 w", "8/8/5K2/7k/7p/5P2/6P1/8 w"}) {
    for (int game = 0; game < (kThorough ? 30 : 3); ++game) {
      Board board = Open(start).state.board;
      for (int ply = 0; ply < 150 && CanMove(board); ++ply) {
        const std::optional<Move> mate = MateInOne(board);
        ASSERT_EQ(mate.has_value(), HasMateInOne(board)) << Fen({board});
        ASSERT_TRUE(!mate || (std::ranges::count(MovesOn(board), *mate) == 1 &&
                              IsCheckmate(BoardAfter(board, *mate))));
        mates += static_cast<int>(mate.has_value());

        const Move move = dice.Pick(MovesOn(board));
        const Board after = BoardAfter(board, move);
        const int64_t parries = std::ranges::count_if(
            MovesOn(after), [&](Move reply) { return !HasMateInOne(BoardAfter(after, reply)); });
        const bool stalemate = after.checkers == 0 && !CanMove(after);
        ASSERT_EQ(CountParries(board, move, 200, hint), stalemate ? 200 : parries) << Fen({after});
        board = after;
      }
    }
  }
  EXPECT_GT(mates, kThorough ? 500 : 30);
}

TEST(ChessMates, OneTableServesEveryPastOfABoard) {
  constexpr int kLimit = 3;
  Dice dice(7);
  const std::unique_ptr<Engine> engines[] = {NewEngine(3), NewEngine(3, kTinyTableBytes)};
  int spoiled = 0;
  for (int ending = 0; ending < 60 && (kThorough || spoiled == 0); ++ending) {
    const Board board = RandomEnding(dice);
    const int pastless = ShortestMate(Open(Fen({board})).state, kLimit);
    Engine& engine = *engines[dice.OneIn(4)];
    for (int past = 0; past < 6; ++past) {
      const std::string text = past % 5 == 1 ? Fen({board}) : WithRandomPast(board, dice);
      const int moves = ShortestMate(Open(text).state, kLimit);
      spoiled += static_cast<int>(moves != pastless);
      SearchOptions options{.threads = int(dice.Between(1, 3)), .split_everywhere = dice.OneIn(2)};
      options.limits.depth = 5;
      const Bounds timed = Ask(engine, text, options).findings.bounds;
      EXPECT_LE(timed.lower, MateIn(moves > 0 ? moves : kLimit + 1)) << text;
      EXPECT_GE(timed.upper, moves > 0 ? MateIn(moves) : -kMate) << text;

      options.limits = {};
      ExpectMate(AskForMate(engine, text, kLimit, options), text, moves, kLimit);
      EXPECT_TRUE(ProvenBy(engine, text, options, kLimit)) << text;
    }
  }
  EXPECT_GT(spoiled, kThorough ? 20 : 0);
}

TEST(ChessMates, EveryAlgorithmSeesWhatSpoilsAMate) {
  const std::unique_ptr<Engine> engine = NewEngine();
  for (const std::string_view algorithm : Engine::Algorithms()) {
    SCOPED_TRACE(algorithm);
    for (const auto& [text, moves] : std::vector<std::pair<std::string, int>>{
             {kMateInTwo + "97", 2}, {kMateInTwo + "98", 0}, {kMorphy, 2}, {kMorphyRepeated, 0}}) {
      ExpectMate(AskForMate(*engine, text, 2, {}, algorithm), text, moves, 2);
      const SearchResult deepened = Ask(*engine, text, {.limits = {.depth = 3}}, algorithm);
      EXPECT_EQ(deepened.findings.bounds.lower == MateIn(2), moves == 2) << text;
      EXPECT_EQ(deepened.mate == 2, moves == 2) << text;
    }
    EXPECT_EQ(Ask(*engine, kMorphy + " Ra6", {}, algorithm).mate, -1);
  }
}

TEST(ChessMates, AProofHoldsOnlyForItsOwnPast) {
  const std::unique_ptr<Engine> engine = NewEngine();
  for (const auto& [text, spoiled] :
       {std::pair(kMateInTwo + "97 1", kMateInTwo + "98 1"), std::pair(kMorphy, kMorphyRepeated)}) {
    const std::string file = ProofOf(*engine, text);
    EXPECT_EQ(ProvenBy(*engine, text, {}), Bounds::Exactly(MateIn(2)));
    const std::string position = FenWithTrail(Open(spoiled).state);
    proof::Proof moved = proof::ReadProof(file).value();
    moved.position = position;
    const std::string forged = proof::WriteHeader(moved) + std::string(moved.graph);
    EXPECT_THAT(proof::Verify(forged).value().ruling.fault.value().reason,
                testing::HasSubstr("the game is over"));
  }
}

TEST(ChessMates, WhatIsProvenHasAProof) {
  const std::unique_ptr<Engine> engine = NewEngine();
  EXPECT_EQ(ProvenBy(*engine, kMorphy, {}, 1), Bounds{.upper = MateIn(2)});
  EXPECT_EQ(ProvenBy(*engine, kMorphy, {.window = {-1, 1}}), Bounds{.lower = MateIn(2)});
  EXPECT_EQ(ProvenBy(*engine, kMorphy + " Ra6", {}), Bounds::Exactly(MateIn(-1)));
  EXPECT_EQ(ProvenBy(*engine, kMateInTwo + "98", {}), Bounds::Exactly(0));
  EXPECT_EQ(ValueAfter(kMateInTwo + "98", Ask(*engine, kMateInTwo + "98", {}).findings.line), 0);
}

TEST(ChessMates, ThePublicProblemsAreSolvedAndProvenWarmAndCold) {
  std::vector<std::string> lines = SuiteLines("mates-in-1-to-4.epd");
  if (lines.empty()) GTEST_SKIP() << "CUTNODE_SUITES is unset";
  if (!kThorough) lines.resize(20);
  const std::unique_ptr<Engine> engine = NewEngine(2, size_t{16} << 20);
  for (const std::string& line : lines) {
    const int moves = Open(line).expected.mate;
    ExpectMate(AskForMate(*engine, line, 4, {.cold = true}), line, moves, 4);
    EXPECT_EQ(ProvenBy(*engine, line, {}, 4), Bounds::Exactly(MateIn(moves))) << line;
    ExpectMate(AskForMate(*engine, line, 4), line, moves, 4);
  }
}

TEST(ChessMates, TheLimitIsRefusedWhereItMeansNothing) {
  const std::unique_ptr<Engine> engine = NewEngine();
  const auto refusal = [&](std::string game, int limit, Window window = {}) {
    const SearchRequest request{
        .position = {std::move(game)}, .options = {.window = window}, .mate_limit = limit};
    return Refusal(engine->Search(request, {}).status());
  };
  EXPECT_THAT(refusal("connect4", 2), testing::HasSubstr("has no mate"));
  EXPECT_THAT(refusal("chess", 126), testing::HasSubstr("use 1 to 125"));
  EXPECT_THAT(refusal("chess", 2, {0, 1}), testing::HasSubstr("window"));
}

}  // namespace
}  // namespace cutnode::chess
