#include "notation.h"

// Each node is a byte of flags, and then a byte for each part that the flags announce.
void cutnode::Fuzz(std::string_view input) {
  const auto next = [&]() -> uint8_t {
    if (input.empty()) return 0;
    return std::exchange(input, input.substr(1)).front();
  };
  FlatTree tree;
  while (!input.empty()) {
    const uint8_t flags = next();
    FlatTree::Node& node = tree.nodes.emplace_back();
    for (int i = 0; i < (flags & 3); ++i) tree.children.push_back(next() % 32);
    for (int i = 0; i < (flags >> 2 & 3); ++i) tree.names += static_cast<char>(next());
    if ((flags & 16) != 0) node.value = static_cast<int32_t>(next() * 0x01010101U);
    if ((flags & 32) != 0) node.player = (flags & 64) != 0 ? Side::kMin : Side::kMax;
    node.children_end = tree.children.size();
    node.name_end = tree.names.size();
  }
  CheckNotation({"tree", std::move(tree)});
}
