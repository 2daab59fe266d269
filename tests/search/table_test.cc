#include "search/table/table.h"

#include <gtest/gtest.h>

#include <atomic>
#include <cstdint>
#include <memory>
#include <thread>
#include <vector>

#include "search/table/journal.h"
#include "tests/search/trial.h"

namespace cutnode {
namespace {

Key KeyNumber(uint64_t number) { return MakeKey(number, 1); }

// All keys compete for the three ways of its only bucket.
class OneBucket : public testing::Test {
 protected:
  void Fill(const Table::View& view) {
    view.Store(KeyNumber(1), {.work = 30});
    view.Store(KeyNumber(2), {.work = 10});
    view.Store(KeyNumber(3), {.work = 20});
  }
  static std::vector<int> Kept(const Table::View& view) {
    std::vector<int> numbers;
    for (int number = 1; number < 10; ++number) {
      if (view.Find(KeyNumber(number))) numbers.push_back(number);
    }
    return numbers;
  }

  std::unique_ptr<Table> table_ = Table::Create(64).value();
  Table::View view_ = table_->NewView(false);
};

TEST_F(OneBucket, KeepsEveryFieldAtItsExtremes) {
  EXPECT_EQ(view_.Find(KeyNumber(1)), std::nullopt);
  uint64_t number = 0;
  for (const Entry& entry : {Entry{INT32_MIN, INT32_MIN, 0, 0, 0}, Entry{-1, 0, 1, 1, 1},
                             Entry{INT32_MAX, INT32_MAX, Entry::kNoMove, Entry::kMaxDepth, 63}}) {
    view_.Store(KeyNumber(++number), entry);
    EXPECT_EQ(view_.Find(KeyNumber(number)), entry);
  }
}

TEST_F(OneBucket, ComparesAllOfTheCheckWord) {
  view_.Store(KeyNumber(1), {});
  for (int bit = 0; bit < 64; ++bit) {
    EXPECT_EQ(view_.Find(KeyNumber(1) ^ Key{0, uint64_t{1} << bit}), std::nullopt) << bit;
  }
}

TEST_F(OneBucket, ProbesFromEitherSideKeepEachOthersWork) {
  view_.Store(KeyNumber(1), {.lower = 3, .move = 4, .work = 9});
  view_.Store(KeyNumber(1), {.upper = 7, .work = 2});
  view_.Store(KeyNumber(1), {.lower = 1});
  EXPECT_EQ(view_.Find(KeyNumber(1)), (Entry{.lower = 3, .upper = 7, .move = 4, .work = 9}));
}

TEST_F(OneBucket, AnotherDepthKeepsOnlyTheMove) {
  view_.Store(KeyNumber(1), {.lower = 3, .move = 4, .depth = 5});
  view_.Store(KeyNumber(1), {.upper = 1, .depth = 6});
  EXPECT_EQ(view_.Find(KeyNumber(1)), (Entry{.upper = 1, .move = 4, .depth = 6}));
}

TEST_F(OneBucket, ReplacesTheLeastWork) {
  Fill(view_);
  view_.Store(KeyNumber(4), {.work = 1});
  EXPECT_EQ(Kept(view_), (std::vector{1, 3, 4}));
}

TEST_F(OneBucket, ReplacesAnEarlierSearchFirst) {
  Fill(view_);
  const Table::View later = table_->NewView(false);
  EXPECT_EQ(Kept(later), (std::vector{1, 2, 3}));
  later.Store(KeyNumber(4), {.work = 1});
  later.Store(KeyNumber(5), {.work = 1});
  EXPECT_EQ(Kept(later), (std::vector{1, 4, 5}));
}

TEST_F(OneBucket, AColdViewSharesNothing) {
  Fill(view_);
  const Table::View cold = table_->NewView(true);
  EXPECT_TRUE(Kept(cold).empty());
  cold.Store(KeyNumber(4), {});
  EXPECT_EQ(Kept(cold), std::vector{4});
  EXPECT_EQ(view_.Find(KeyNumber(4)), std::nullopt);
  EXPECT_TRUE(Kept(table_->NewView(true)).empty());
}

TEST_F(OneBucket, SpacesShareNothing) {
  for (const Table::View& view : {view_, table_->NewView(true)}) {
    Fill(view.Within(KeyNumber(100)));
    EXPECT_EQ(Kept(view.Within(KeyNumber(100))), (std::vector{1, 2, 3}));
    EXPECT_TRUE(Kept(view.Within(KeyNumber(101))).empty());
  }
}

// All fields follow from the key and the depth, so a mixture of two writes shows.
Entry EntryFor(uint64_t number, uint16_t depth) {
  const Key bits = MakeKey(number, depth);
  return {static_cast<int32_t>(bits.check), static_cast<int32_t>(bits.check >> 32),
          static_cast<uint16_t>(bits.index & 0x7fff), depth,
          static_cast<uint8_t>(bits.index >> 58)};
}

TEST_F(OneBucket, RacingWritersNeverYieldATornEntry) {
  std::atomic<int> hits = 0;
  std::atomic<int> torn = 0;
  const auto race = [&](int seed) {
    Dice dice(seed);
    int own_hits = 0;
    for (int i = 0; i < 500'000; ++i) {
      const uint64_t written = dice.Between(1, 4);
      view_.Store(KeyNumber(written), EntryFor(written, dice.Between(0, Entry::kMaxDepth)));
      const uint64_t read = dice.Between(1, 4);
      if (const std::optional<Entry> entry = view_.Find(KeyNumber(read))) {
        ++own_hits;
        if (*entry != EntryFor(read, entry->depth)) ++torn;
      }
    }
    hits += own_hits;
  };
  {
    std::vector<std::jthread> threads(4);
    for (int seed = 0; std::jthread & thread : threads) thread = std::jthread(race, ++seed);
  }
  EXPECT_GT(hits, 100'000);
  EXPECT_EQ(torn, 0);
}

TEST(Table, UsesAllOfASizeThatIsNoPowerOfTwo) {
  const std::unique_ptr<Table> table = Table::Create(100'000).value();
  EXPECT_EQ(table->bytes(), 99'968);
  EXPECT_EQ(table->Fill(), 0);
  const Table::View view = table->NewView(false);
  for (uint64_t number = 0; number < 100'000; ++number) view.Store(KeyNumber(number), {});
  EXPECT_EQ(table->Fill(), 1);
}

TEST_F(OneBucket, PassesTheCostliestOfItsWarmEntriesToATableOfAnotherSize) {
  Journal& journal = table_->StartJournal();
  table_->NewView(/*cold=*/true).Store(KeyNumber(4), {.work = 40});
  Fill(table_->NewView(/*cold=*/false));
  const std::unique_ptr<Table> other = Table::Create(100'000).value();
  Journal& others_journal = other->StartJournal();
  ASSERT_TRUE(other->Import(journal.Take(2)));
  EXPECT_EQ(Kept(other->NewView(false)), (std::vector{1, 3}));
  EXPECT_TRUE(journal.Take(9).empty());
  EXPECT_TRUE(others_journal.Take(9).empty());
}

TEST_F(OneBucket, ImportsNoEstimateOverAProofAndNothingMalformed) {
  const auto import = [&](Entry entry) {
    return table_->Import(std::vector<KeyedEntry>{{KeyNumber(1), entry}});
  };
  EXPECT_TRUE(import({.lower = 9, .depth = 2}));
  EXPECT_TRUE(import({.lower = 3}));
  EXPECT_TRUE(import({.upper = 1, .depth = 2}));
  EXPECT_FALSE(import({.upper = 5, .work = 64}));
  EXPECT_EQ(view_.Find(KeyNumber(1)), Entry{.lower = 3});
}

TEST(Table, RefusesASizeThatCannotBeMapped) {
  EXPECT_TRUE(absl::IsResourceExhausted(Table::Create(SIZE_MAX).status()));
}

}  // namespace
}  // namespace cutnode
