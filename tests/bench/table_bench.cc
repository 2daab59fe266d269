// The table, in a size that the caches hold and in one that they do not. Nothing is prefetched,
// but the processor overlaps successive operations, so these are throughputs and not latencies.
#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <memory>

#include "search/table/table.h"

namespace cutnode {
namespace {

// A table of `range(0)` KiB with a key for every two buckets, so that next to none is displaced.
class StockedTable {
 public:
  explicit StockedTable(const benchmark::State& state)
      : table_(Table::Create(static_cast<size_t>(state.range(0)) << 10).value()),
        view_(table_->NewView(false)),
        count_(table_->bytes() / 128) {
    for (uint64_t number = 0; number < count_; ++number) view_.Store(StoredKey(number), {});
  }

  const Table::View& view() const { return view_; }
  Key StoredKey(uint64_t number) const { return MakeKey(number & (count_ - 1), 0); }
  static Key NewKey(uint64_t number) { return MakeKey(number, 1); }

 private:
  std::unique_ptr<Table> table_;
  Table::View view_;
  uint64_t count_;  // A power of two.
};

void TableHit(benchmark::State& state) {
  const StockedTable table(state);
  uint64_t number = 0;
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(table.view().Find(table.StoredKey(++number)));
  }
}

void TableMiss(benchmark::State& state) {
  const StockedTable table(state);
  uint64_t number = 0;
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(table.view().Find(StockedTable::NewKey(++number)));
  }
}

void TableStore(benchmark::State& state) {
  const StockedTable table(state);
  uint64_t number = 0;
  for ([[maybe_unused]] auto _ : state) {
    ++number;
    table.view().Store(StockedTable::NewKey(number), {.work = static_cast<uint8_t>(number % 16)});
  }
}

void Sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("KiB")->Arg(256)->Arg(256 << 10);
}

BENCHMARK(TableHit)->Apply(Sizes);
BENCHMARK(TableMiss)->Apply(Sizes);
BENCHMARK(TableStore)->Apply(Sizes);

}  // namespace
}  // namespace cutnode
