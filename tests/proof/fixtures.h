// The files of released versions. They are never written again: each release must read them.
#pragma once

#include <fstream>
#include <iterator>
#include <string>

namespace cutnode::proof {

inline std::string Fixture(const std::string& name) {
  std::ifstream file(CUTNODE_PROOF_FIXTURES "/" + name + ".proof", std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace cutnode::proof
