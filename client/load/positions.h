#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cutnode/v1/position.pb.h"

namespace cutnode::client {

// The endless sequence of positions that a workload asks about: a list, again and again.
//
// A generated tree that names no seed gets a new one each time. If it is prescribed and names no
// value, it gets a new one of those too, so that a constant answer is found out.
class Positions {
 public:
  Positions() = default;
  // `list` is not empty.
  Positions(std::vector<v1::Position> list, uint64_t first_seed);

  v1::Position At(uint64_t index) const;
  // An index that has the same position, and is the same for all that do.
  uint64_t FirstIndex(uint64_t index) const { return generated_ ? index : index % list_.size(); }

 private:
  std::vector<v1::Position> list_;
  uint64_t first_seed_ = 0;
  bool generated_ = false;
};

}  // namespace cutnode::client
