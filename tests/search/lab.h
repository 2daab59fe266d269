#pragma once

#include <gtest/gtest.h>

#include <cstddef>
#include <memory>

#include "search/parallel/pool.h"
#include "search/result.h"
#include "search/table/table.h"
#include "tests/search/toy_tree.h"
#include "tests/search/trial.h"

namespace cutnode {

// A pool and a table to search toy trees with.
class Lab {
 public:
  explicit Lab(int threads = 1, size_t table_bytes = kRoomyTableBytes)
      : table_(Table::Create(table_bytes).value()), pool_(threads) {}

  Findings<Move> Search(const ToyTree& tree, const Trial& trial = {}, const StopSignal& stop = {});
  Pool& pool() { return pool_; }

 private:
  std::unique_ptr<Table> table_;
  Pool pool_;
};

// The oracle's verdict. It takes the tree's hook off, so that its own visits do not set it off.
testing::AssertionResult IsRight(ToyTree& tree, const Trial& trial, const Findings<Move>& found);
Value TrueValue(const ToyTree& tree);

}  // namespace cutnode
