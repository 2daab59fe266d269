#include "proof/checker/format.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "fixtures.h"

namespace cutnode::proof {
namespace {

using testing::HasSubstr;
using namespace std::string_literals;

std::string Unreadable(std::string_view file) {
  const absl::Status status = ReadProof(file).status();
  return absl::IsInvalidArgument(status) ? std::string(status.message()) : "not refused";
}

// The example of docs/proofs.md.
TEST(Format, WritesTheDocumentedBytes) {
  std::string graph;
  for (const Node& node :
       {Node{0, Kind::kBranch, true}, Node{0, Kind::kBranch, false}, Node{0, Kind::kLeaf, false},
        Node{1, Kind::kLeaf, true}, Node{1, Kind::kBranch, true}, Node{0, Kind::kLeaf, true}}) {
    AppendNode(node, graph);
  }
  EXPECT_EQ(WriteHeader({"tree", "[[3,5],[2,9]]", Bounds::Exactly(3), graph}) + graph,
            "\x89PROOF\r\n\x01\x04tree\x0d[[3,5],[2,9]]\x03\x06\x06\x06\x05\x01\x00\x0c\x0d\x04"s);
}

TEST(Format, ReadsAFileOfTheFirstVersion) {
  const std::string file = Fixture("v1/worked-example");
  const absl::StatusOr<Proof> proof = ReadProof(file);
  ASSERT_TRUE(proof.ok()) << proof.status();
  EXPECT_EQ(proof->game, "tree");
  EXPECT_EQ(proof->position,
            "[[[[41,5],[12,90]],[[101,80],[20,30]]],[[[10,80],[36,35]],[[50,36],[25,3]]]]");
  EXPECT_EQ(proof->claim, Bounds::Exactly(35));
  int leaves = 0;
  for (size_t offset = 0; offset < proof->graph.size();) {
    leaves += static_cast<int>(ReadNode(proof->graph, offset).value().kind == Kind::kLeaf);
  }
  EXPECT_EQ(leaves, 7);
}

TEST(Format, KeepsEveryClaim) {
  for (const Bounds claim : {Bounds{INT32_MIN, INT32_MAX}, Bounds{.lower = -1}, Bounds{.upper = 0},
                             Bounds::Exactly(64), Bounds::Exactly(-65)}) {
    EXPECT_EQ(ReadProof(WriteHeader({"game", "", claim, ""})).value().claim, claim);
  }
}

TEST(Format, KeepsTheLargestMoveAndDistance) {
  std::string graph;
  AppendNode({UINT32_MAX, Kind::kBranch, false}, graph);
  AppendNode({16, Kind::kLink, true, kMaxFileBytes}, graph);
  MarkShared(0, graph);
  size_t offset = 0;
  EXPECT_THAT(ReadNode(graph, offset).value(),
              testing::FieldsAre(UINT32_MAX, Kind::kShared, false, 0, false));
  EXPECT_THAT(ReadNode(graph, offset).value(),
              testing::FieldsAre(16, Kind::kLink, true, kMaxFileBytes, false));
  EXPECT_EQ(offset, graph.size());
  EXPECT_FALSE(ReadNode(graph, offset));
}

TEST(Format, HasABitForMirroringInTheSecondVersion) {
  std::string graph;
  AppendNode({6, Kind::kLink, true, 3, true}, graph, Version::kWithLemmas);
  EXPECT_EQ(graph, "\x6f\x03");
  size_t offset = 0;
  EXPECT_THAT(ReadNode(graph, offset, Version::kWithLemmas).value(),
              testing::FieldsAre(6, Kind::kLink, true, 3, true));
}

TEST(Format, RefusesAFileThatIsCutAnywhereOrGoesOn) {
  const std::string file = Fixture("v1/connect4");
  ASSERT_EQ(Unreadable(file), "not refused");
  for (size_t length = 1; length < file.size(); ++length) {
    ASSERT_THAT(Unreadable(file.substr(0, length)), HasSubstr("cut short")) << length;
  }
  EXPECT_THAT(Unreadable(""), HasSubstr("empty"));
  EXPECT_THAT(Unreadable(file + '\0'), HasSubstr("too long"));
}

TEST(Format, NamesWhatElseIsWrong) {
  const std::string start = std::string(kMagic) + "\x01\x01g\x01p";
  EXPECT_THAT(Unreadable("\x89PROOF\n\x01"), HasSubstr("no proof file"));
  EXPECT_THAT(Unreadable(std::string(kMagic) + "\x03"), HasSubstr("version 3"));
  EXPECT_THAT(Unreadable(start + "\x00\x00"s), HasSubstr("damaged in its claim"));
  EXPECT_THAT(Unreadable(start + "\x05\x00\x00"s), HasSubstr("damaged in its claim"));
  EXPECT_THAT(Unreadable(start + "\x01\x80\x80\x80\x80\x10\x00"s), HasSubstr("32 bits"));
  EXPECT_THAT(Unreadable(start + "\x01\x00\x80\x80\x80\x80\x80\x00"s), HasSubstr("in its graph"));
  EXPECT_THAT(Unreadable(start + "\x01\x00\xff\xff\xff\xff\x7f"s), HasSubstr("0 of 34359738367"));
}

}  // namespace
}  // namespace cutnode::proof
