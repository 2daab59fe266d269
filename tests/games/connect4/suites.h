#pragma once

#include <cstdlib>
#include <fstream>
#include <string>

namespace cutnode::connect4 {

// A file of the public suites. It is not open if CUTNODE_SUITES does not lead to it.
inline std::ifstream OpenSuite(const std::string& name) {
  const char* folder = std::getenv("CUTNODE_SUITES");  // NOLINT(concurrency-mt-unsafe)
  if (folder == nullptr) return {};
  return std::ifstream(std::string(folder) + "/connect4/" + name);
}

}  // namespace cutnode::connect4
