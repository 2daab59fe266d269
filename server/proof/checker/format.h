// The proof file, as docs/proof-format.md defines it. Every version must stay readable.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "search/game.h"

namespace cutnode::proof {

inline constexpr std::string_view kMagic = "\x89PROOF\r\n";

enum class Version : uint8_t {
  kPlain = 1,
  kWithLemmas = 2,  // Only for a game that has some: see RulesView::Secures.
};

inline constexpr size_t kMaxFileBytes = size_t{1} << 30;
inline constexpr size_t kMaxSharedNodes = size_t{1} << 26;
inline constexpr size_t kMaxLineMoves = size_t{1} << 16;

// The parts of a file, which they point into.
struct Proof {
  std::string_view game;
  std::string_view position;
  Bounds claim;            // For Max. At least one end is finite, and such ends fit in 32 bits.
  std::string_view graph;  // The nodes, each before its children.
  Version version = Version::kPlain;

  bool uses_lemmas() const { return version == Version::kWithLemmas; }
};

// Reads all but the graph's contents.
absl::StatusOr<Proof> ReadProof(std::string_view file);
// All that comes before the graph.
std::string WriteHeader(const Proof& proof);

enum class Kind : uint8_t {
  kLeaf,
  kBranch,  // Its children follow.
  kShared,  // A branch that links may point to.
  kLink,
};

struct Node {
  Move move = 0;  // That leads here.
  Kind kind = Kind::kLeaf;
  bool last = true;       // Of its parent's children.
  uint64_t distance = 0;  // Of a link: from its target's first byte to its own.
  bool mirrored = false;  // From version 2: after the move, the position is reflected.

  bool has_children() const { return kind == Kind::kBranch || kind == Kind::kShared; }
};

void AppendNode(const Node& node, std::string& graph, Version version = Version::kPlain);
// Turns the branch at `offset` into a shared one.
void MarkShared(size_t offset, std::string& graph);
// Moves `offset` past the node. Nothing if the bytes there are no node.
std::optional<Node> ReadNode(std::string_view graph, size_t& offset,
                             Version version = Version::kPlain);

}  // namespace cutnode::proof
