// What `cutnode compare` found, for people and as JSON.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

struct Entrant {
  std::string algorithm;
  std::optional<v1::SearchResult> result;  // None if it was given up.
  std::optional<int> distinct_leaves;
};

// The leaves of the critical tree of a uniform tree, which no algorithm can do without.
struct KnuthMoore {
  uint32_t width = 0;
  uint32_t depth = 0;

  long double Leaves() const;
};

std::string RenderComparison(const std::vector<Entrant>& entrants,
                             std::optional<KnuthMoore> minimum);
std::string EntrantJson(const Entrant& entrant, std::optional<KnuthMoore> minimum);

}  // namespace cutnode::client
