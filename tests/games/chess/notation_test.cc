#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "fixtures.h"
#include "proof/checker/rules_list.h"

namespace cutnode::chess {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string Read(std::string_view text) {
  const absl::StatusOr<Description> description = Engine::Describe({"chess", text});
  return description.ok() ? description->position : Refusal(description.status());
}

TEST(ChessNotation, EveryWayToWriteAGameGivesOnePosition) {
  const std::string fen = "r1bqk1nr/pppp1ppp/2n5/2b1p3/2B1P3/5N2/PPPP1PPP/RNBQ1RK1 b kq - 5 4";
  const std::string middle = "rnbqkbnr/pppp1ppp/8/4p3/4P3/8/PPPP1PPP/RNBQKBNR w KQkq e6 0 2";
  for (const std::string& text : std::vector<std::string>{
           fen,
           "\xef\xbb\xbf  " + fen + " \r\n",
           "e2e4 e7e5 g1f3 b8c6 f1c4 f8c5 e1g1",
           "E2E4,E7E5,G1F3,B8C6,F1C4,F8C5,E1H1",
           "position startpos moves e4 e5 nf3 nc6 bc4 bc5 o-o",
           "1.e2-e4 e7-e5 2.Ng1-f3 Nb8-c6 3.Bf1-c4 Bf8-c5 4.0-0",
           "1. e4 e5 2. ♘f3 ♞c6 3. ♗c4 3… ♝c5 4. O-O!? +/= *",
           middle + " moves Nf3 Nc6 Bc4 Bc5 O-O",
           "position fen " + middle + " 2. Nf3 Nc6 ; quiet\n3. Bc4 Bc5 4. O-O",
           ("[Event \"a \\\"b\\\" ]\"]\r\n[Result \"1/2-1/2\"]\r\n\r\n{1/2} 1. e4$1 e5 (1... c5 "
            "{)} "
            "(1... e6)) 2. Nf3 {[%clk 0:01]} 2... Nc6 $14\n% escaped\n3. Bc4 Bc5 4. O-O 1/2-1/2\n"),
           "[SetUp \"1\"] [FEN \"" + middle + "\"] 2. Nf3 Nc6 3. Bc4 Bc5 4. O-O 1-0",
           fen.substr(0, fen.size() - 3) + "id \"a; b\"; hmvc 5; fmvn 4;",
       }) {
    EXPECT_EQ(Read(text), fen) << text;
  }
}

TEST(ChessNotation, TheCanonicalFormHoldsWhatTheValueRestsOn) {
  for (const auto& [text, canonical] : Pairs{
           {"", std::string(kStartFen)},
           {"k7/8/8/8/8/8/8/KR6", "k7/8/8/8/8/8/8/KR6 w - - 0 1"},
           {"k7/8/8/3pP3/8/8/8/K7 w - d6", "k7/8/8/3pP3/8/8/8/K7 w - d6 0 1"},
           {"k7/8/8/3p4/8/8/8/K7 w - d6 0 0", "k7/8/8/3p4/8/8/8/K7 w - - 0 1"},
           {"4k3/8/8/8/8/8/8/4K3 w q -", "4k3/8/8/8/8/8/8/4K3 w - - 0 1"},
           {"k7/8/8/8/8/8/8/K7 w - d6", "k7/8/8/8/8/8/8/K7 w - - 0 1"},
           {"k7/8/8/3p4/8/8/8/K6r w - d6", "k7/8/8/3p4/8/8/8/K6r w - - 0 1"},
           {"k7/8/8/3pP3/8/8/8/K7 w - d6 exd6 e.p.", "k7/8/3P4/8/8/8/8/K7 b - - 0 1"},
           {"k7/4P3/8/8/8/8/8/K7 w - - e8=R+", "k3R3/8/8/8/8/8/8/K7 b - - 0 1"},
           {"Nf3 Nf6 Ng1 Ng8", std::string(kStartFen) + " moves g1f3 g8f6 f3g1 f6g8"},
       }) {
    EXPECT_EQ(Read(text), canonical);
  }
}

TEST(ChessNotation, AnEpdLineCarriesItsAnswer) {
  const std::string board = "k7/8/1K6/8/8/8/8/7R w - - ";
  const Expected moves = Open(board + "; bm Rh8 + Rh7; am Kc6; c0 \"bm Rh2\"; id X.1").expected;
  EXPECT_THAT(moves.best_moves, ElementsAre("h1h8", "h1h7"));
  EXPECT_THAT(moves.avoid_moves, ElementsAre("b6c6"));
  EXPECT_EQ(Open(board + "bm #1; ep; 00:00;").expected.mate, 1);
  EXPECT_EQ(Open(board + "bm #-2;").expected.mate, -2);
  EXPECT_EQ(Open(board + "dm 3").expected.mate, 3);
  EXPECT_EQ(Open(board + "0 1;D1 20 ;D2 400").expected, Expected{});
}

TEST(ChessNotation, ARefusalGivesItsReason) {
  for (const auto& [text, reason] : Pairs{
           {"k7/8/8/8/8/8/K7 w - -", "has 7 ranks"},
           {"k7/8/8/8/8/8/8/K8 w - -", "rank 1, \"K8\", has more than 8"},
           {"k6/8/8/8/8/8/8/K7 w - -", "rank 8, \"k6\", has fewer than 8"},
           {"k6x/8/8/8/8/8/8/K7 w - -", "may hold only"},
           {"k7/8/8/8/8/8/8/K7 x - -", "use w or b"},
           {"k7/8/8/8/8/8/8/K7 w Ha -", "use letters of KQkq"},
           {"k7/8/8/8/8/8/8/K7 w - e3", "use one on rank 6"},
           {"k7/8/8/8/8/8/8/K7 w - - -1 1", "the half-move clock is \"-1\""},
           {"k7/8/8/8/8/8/8/K7 w - - 0 99999999999", "the move number is"},
           {"8/8/8/8/8/8/8/K7 w - -", "Black has no king"},
           {"k7/8/8/8/8/8/8/K6K w - -", "White has 2 kings"},
           {"k6P/8/8/8/8/8/8/K7 w - -", "White has a pawn on h8"},
           {"k7/8/8/8/8/P7/PPPPPPPP/K7 w - -", "White has 9 pawns"},
           {"k7/8/8/8/8/8/PPPPPPPP/KQQ5 w - -", "more promoted pieces (1) than missing pawns (0)"},
           {"8/8/8/8/8/8/k7/K7 w - -", "side by side"},
           {"k6R/8/8/8/8/8/8/K7 w - -", "Black is in check, but White is to move"},
           {"k6R/8/1N6/8/8/8/8/K6B b - -", "3 pieces give Black check"},
           {"k7/2N5/1N6/8/8/8/8/K7 b - -", "no move gives check from both b6 and c7"},
           {"e4 e5 Ke3", "move 3 (White's move 2): \"Ke3\" is not legal for White"},
           {"e4 e5 Nc3 Nc6 Ne2", "\"Ne2\" is ambiguous; use one of Nce2 Nge2"},
           {"k7/4P3/8/8/8/8/8/K7 w - - e7e8", "use one of e8=B e8=N e8=Q+ e8=R+"},
           {"k7/8/8/8/8/2p5/1P6/K7 w - - Bxc3", "is not legal"},
           {"k7/8/8/8/8/8/8/K3B3 w - - b1c3", "is not legal"},
           {"e4 hello", "\"hello\" is not a move"},
           {"e4 {", "a comment is not closed"},
           {"e4 (d4", "a variation is not closed"},
           {"e4 )", "closes no variation"},
           {"e4 1-0 1. d4", "give one at a time"},
           {"[Event \"x e4", "the tag \"Event\""},
           {"[e4 e5] Nf3", "the tag \"e4\""},
           {"[Variant \"Atomic\"] e4", "only standard chess"},
           {"k7/8/8/8/8/8/8/KR6 w - - bm Qh5;", "EPD bm: \"Qh5\" is not legal"},
           {"k7/8/8/8/8/8/8/KR6 w - - dm x;", "EPD dm: \"x\" is no number of moves"},
           {std::string(5 << 20, '('), "over 4 MiB"},
       }) {
    EXPECT_THAT(Read(text), HasSubstr(reason));
  }
}

TEST(ChessNotation, MovesMayGoOnPastADrawThatWasNotClaimed) {
  const std::string_view drawn = "Nf3 Nf6 Ng1 Ng8 Nf3 Nf6 Ng1 Ng8";
  EXPECT_EQ(Engine::Describe({"chess", drawn, {"e4"}}).value().legal_move_count, 20);
  EXPECT_THAT(Refusal(Engine::Describe({"chess", "f3 e5 g4 Qh4", {"e4"}}).status()),
              HasSubstr("already over"));
}

TEST(ChessNotation, TheRefereeTakesOnlyTheCanonicalForm) {
  EXPECT_TRUE(proof::OpenRules("chess", "k7/8/8/8/8/8/8/KR6 w - - 0 1 moves b1b2").ok());
  for (const std::string_view text :
       {"", "4k3/8/8/8/8/8/8/4K3 w q - 0 1", "k7/8/8/8/8/8/8/K7 w - d6 0 1",
        "k7/8/8/8/8/8/8/KR6 w - -", "k7/8/8/8/8/8/8/KR6 w - - 0 1 moves Rb2",
        "k7/8/8/8/8/8/8/KR6 w - - 0 1 moves b1c2"}) {
    EXPECT_FALSE(proof::OpenRules("chess", text).ok()) << text;
  }
}

}  // namespace
}  // namespace cutnode::chess
