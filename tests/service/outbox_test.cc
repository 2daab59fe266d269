#include "service/core/outbox.h"

#include <atomic>
#include <string>
#include <vector>

#include "fixtures.h"

namespace cutnode::service {
namespace {

class RecordingWire final : public Wire {
 public:
  void Write(std::string message, bool /*more*/) override {
    messages.push_back(std::move(message));
    EXPECT_FALSE(writing.exchange(true));
  }
  void Finish(std::optional<std::string> last, const absl::Status& /*status*/) override {
    EXPECT_FALSE(writing);
    if (last) messages.push_back(*last);
    ++finishes;
  }
  void Abort(const absl::Status& why) override { aborted = why; }

  absl::Status aborted;
  std::vector<std::string> messages;
  std::atomic<bool> writing = false;
  std::atomic<int> finishes = 0;
};

class OutboxTest : public testing::Test {
 protected:
  OutboxTest() {
    outbox_.Listen({[this] { ++rooms_; }, [this] { ++cancels_; }});
  }

  void Deliver() {
    while (wire_.writing.exchange(false)) outbox_.Written(true);
  }

  RecordingWire wire_;
  Outbox outbox_{wire_};
  std::atomic<int> rooms_ = 0;
  int cancels_ = 0;
};

TEST_F(OutboxTest, DeliversInOrderWhileAnotherThreadSends) {
  std::vector<std::string> sent(2000);
  for (size_t i = 0; i < sent.size(); ++i) sent[i] = std::to_string(i);
  const std::jthread sender([&] {
    for (const std::string& message : sent) outbox_.Send(message);
    outbox_.Finish(absl::OkStatus());
    outbox_.Finish(absl::InternalError("too late"));
  });
  ASSERT_TRUE(Eventually([&] { return Deliver(), wire_.finishes > 0; }));
  EXPECT_EQ(wire_.messages, sent);
  EXPECT_TRUE(outbox_.status().ok());
}

TEST_F(OutboxTest, AStalledReaderMissesProgressButNotTheLatestOrTheResult) {
  const std::string news(1024, 'x');
  for (int i = 0; i < 1000; ++i) outbox_.SendLatest(news);
  outbox_.SendLatest("latest");
  outbox_.Finish(absl::OkStatus(), "result");
  Deliver();
  EXPECT_LE(wire_.messages.size(), Outbox::kBacklogBytes / news.size() + 2);
  EXPECT_EQ(wire_.messages.end()[-2], "latest");
  EXPECT_EQ(wire_.messages.back(), "result");
}

TEST_F(OutboxTest, TellsOfRoomOnceABacklogClears) {
  while (!outbox_.backlogged()) outbox_.Send(std::string(1024, 'x'));
  EXPECT_EQ(rooms_, 0);
  Deliver();
  EXPECT_EQ(rooms_, 1);
  EXPECT_FALSE(outbox_.backlogged());
}

TEST_F(OutboxTest, AMessageIsUnreadUntilItsWriteIsOver) {
  outbox_.Send("first");
  outbox_.Send("second");
  EXPECT_EQ(outbox_.unread_bytes(), 11);
  Deliver();
  EXPECT_EQ(outbox_.unread_bytes(), 0);
}

TEST_F(OutboxTest, AFailedWriteCancels) {
  outbox_.Send("first");
  outbox_.Send("second");
  outbox_.Written(false);
  outbox_.Cancel();
  outbox_.Finish(absl::OkStatus());
  EXPECT_EQ(cancels_, 1);
  EXPECT_EQ(wire_.messages.size() + wire_.finishes, 1);
  EXPECT_TRUE(absl::IsCancelled(outbox_.status()));
}

TEST_F(OutboxTest, AnAbortBreaksOffOnlyACallWithAWriteInFlight) {
  outbox_.Send("first");
  EXPECT_TRUE(outbox_.awaits_reader());
  outbox_.Abort(absl::ResourceExhaustedError("no room"));
  EXPECT_TRUE(absl::IsUnavailable(wire_.aborted));
  EXPECT_EQ(outbox_.status(), wire_.aborted);
  EXPECT_EQ(cancels_, 1);

  RecordingWire wire;
  Outbox silent(wire);
  silent.Abort(absl::ResourceExhaustedError("no room"));
  EXPECT_TRUE(wire.aborted.ok());
  EXPECT_EQ(wire.finishes, 1);
  EXPECT_TRUE(absl::IsResourceExhausted(silent.status()));
}

TEST_F(OutboxTest, UnreadProgressIsNoStallUntilTheResultWaitsBehindIt) {
  outbox_.SendLatest("news");
  EXPECT_FALSE(outbox_.awaits_reader());
  outbox_.Finish(absl::OkStatus(), "result");
  EXPECT_TRUE(outbox_.awaits_reader());
}

TEST(Outbox, ALateListenerHearsOfACancel) {
  RecordingWire wire;
  Outbox outbox(wire);
  outbox.Cancel();
  bool heard = false;
  outbox.Listen({.on_cancel = [&] { heard = true; }});
  EXPECT_TRUE(heard);
}

}  // namespace
}  // namespace cutnode::service
