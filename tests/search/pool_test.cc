// How the pool's threads are shared among searches, and given back.
#include "search/parallel/pool.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <thread>
#include <vector>

#include "search/parallel/team.h"
#include "tests/search/lab.h"
#include "tests/search/waiting.h"

namespace cutnode {
namespace {

using testing::ElementsAre;

class Sharing : public testing::Test {
 protected:
  ~Sharing() override {
    while (!teams_.empty()) DischargeOldest();
  }

  void Enlist(int threads = 0) {
    teams_.push_back(std::make_shared<Team>(pool_, SearchOptions{.threads = threads}, stop_, 1));
    pool_.Enlist(teams_.back());
  }
  void DischargeOldest() {
    pool_.Discharge(*teams_.front());
    teams_.erase(teams_.begin());
  }
  // Of each search, with its own.
  std::vector<int> Threads() const {
    std::vector<int> threads;
    for (const auto& team : teams_) {
      threads.push_back(1);
      while (team->HasSeat(threads.back())) ++threads.back();
    }
    return threads;
  }

  StopSignal stop_;
  Pool pool_{8};
  std::vector<std::shared_ptr<Team>> teams_;
};

TEST_F(Sharing, IsEvenAndFollowsSearchesAsTheyComeAndGo) {
  Enlist();
  EXPECT_THAT(Threads(), ElementsAre(8));
  Enlist();
  EXPECT_THAT(Threads(), ElementsAre(4, 4));
  Enlist();
  EXPECT_THAT(Threads(), ElementsAre(3, 3, 2));
  DischargeOldest();
  EXPECT_THAT(Threads(), ElementsAre(4, 4));
}

TEST_F(Sharing, PassesOnWhatASearchDoesNotWant) {
  Enlist(1);
  Enlist(2);
  Enlist(100);
  EXPECT_THAT(Threads(), ElementsAre(1, 2, 5));
}

TEST_F(Sharing, LeavesEachSearchItsOwnThreadWhenThereAreTooMany) {
  for (int i = 0; i < 10; ++i) Enlist();
  EXPECT_EQ(Threads(), std::vector<int>(10, 1));
}

TEST(Helpers, ParkWhenIdleAndWakeForWork) {
  ToyTree tree;
  tree.Fan(Side::kMax, std::vector<Value>(20'000, 0));
  bool parked = false;
  std::atomic<int> visits = 0;
  Event helped;
  tree.on_visit = [&, owner = std::this_thread::get_id()](ToyTree::State) {
    if (++visits == 1) parked = FallsIdle();  // The eldest is searched before any split.
    if (std::this_thread::get_id() != owner) helped.Set();
    helped.Await(std::chrono::microseconds(100));  // The owner must go on, to call for help.
  };
  Lab(4).Search(tree, {.options = {.split_everywhere = true}});
  EXPECT_TRUE(parked);
  EXPECT_TRUE(helped.Await({}));
}

TEST(Helpers, AreNotTroubledWithAShortSearch) {
  ToyTree tree;
  tree.Fan(Side::kMax, std::vector<Value>(100, 0));
  tree.on_visit = [](ToyTree::State) { std::this_thread::sleep_for(std::chrono::microseconds(1)); };
  const SearchOptions options{.split_policy = SplitPolicy::kEager};
  EXPECT_EQ(Lab(4).Search(tree, {.options = options}).counters.steals, 0);
}

TEST(Helpers, NoticeAStopWithinAPollInterval) {
  constexpr int kThreads = 4;
  ToyTree tree;
  tree.Inner(Side::kMax, std::vector<ToyTree::State>(1'000'000, tree.Leaf(0)));
  StopSignal stop;
  std::atomic<int> visits = 0;
  std::atomic<int> late_visits = 0;
  tree.on_visit = [&](ToyTree::State) {
    if (stop.stopped()) ++late_visits;
    if (++visits == 50'000) stop.Stop(StopReason::kCancelled);
  };
  const Findings<Move> found = Lab(kThreads).Search(tree, {.options = {}}, stop);
  EXPECT_EQ(found.stop_reason, StopReason::kCancelled);
  EXPECT_LE(late_visits, kThreads * kDefaultPollInterval);
}

}  // namespace
}  // namespace cutnode
