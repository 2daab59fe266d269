#include "client/rpc/check.h"

#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>

#include <string>

namespace cutnode::client {
namespace {

Judgement Judged(const std::string& found, const std::string& expected) {
  v1::SearchResult result;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(found + " expected {" + expected + "}",
                                                            &result));
  return Judge(result);
}

constexpr char kExactA1[] = "lower: 4 upper: 4 value: 4 exact: true best_move: 'a1'";
constexpr char kTimedA1[] = "lower: -9 upper: 9 stop_reason: STOP_REASON_TIME best_move: 'a1'";
constexpr char kBeyondA1[] = "lower: 1 upper: 9 stop_reason: STOP_REASON_WINDOW best_move: 'a1'";

TEST(Check, AnExactResultNeedsTheValueAndAListedMove) {
  EXPECT_EQ(Judged(kExactA1, "value: 4").verdict, Verdict::kRight);
  EXPECT_EQ(Judged(kExactA1, "value: 4 best_moves: ['b2', 'a1']").verdict, Verdict::kRight);
  EXPECT_EQ(Judged(kExactA1, "value: 2 best_moves: 'a1'").verdict, Verdict::kWrong);
  EXPECT_THAT(Judged(kExactA1, "value: 4 best_moves: ['b2', 'c3']"),
              testing::FieldsAre(Verdict::kWrong,
                                 "the best move given is b2 or c3, and the move found is a1"));
}

TEST(Check, BoundsAreJudgedWithoutTheMove) {
  EXPECT_EQ(Judged(kTimedA1, "value: 4 best_moves: 'b2'").verdict, Verdict::kUnproven);
  EXPECT_EQ(Judged(kBeyondA1, "value: 4 best_moves: 'b2'").verdict, Verdict::kRight);
  EXPECT_EQ(Judged(kBeyondA1, "value: 0 best_moves: 'a1'").verdict, Verdict::kWrong);
}

TEST(Check, AnAnswerWithoutAValueIsJudgedByTheMove) {
  EXPECT_EQ(Judged(kTimedA1, "best_moves: 'a1'").verdict, Verdict::kRight);
  EXPECT_EQ(Judged(kTimedA1, "best_moves: 'b2'").verdict, Verdict::kWrong);
  EXPECT_EQ(Judged(kTimedA1, "avoid_moves: 'b2'").verdict, Verdict::kRight);
  EXPECT_EQ(Judged(kTimedA1, "avoid_moves: 'a1'").verdict, Verdict::kWrong);
  EXPECT_EQ(Judged(kTimedA1, "").verdict, Verdict::kNoAnswer);
}

}  // namespace
}  // namespace cutnode::client
