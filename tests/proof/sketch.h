// Writes proofs by hand, true or not.
//
// In "0(2#a(0 1) 1@a)" the root has two children. Move 2 leads to a shared branch named a, which
// has two leaves, and move 1 is a link to it. Without the #, a name leaves the branch unshared.
// In version 2, a ~ right after a move makes its node mirrored.
#pragma once

#include <cctype>
#include <map>
#include <string>
#include <string_view>

#include "proof/checker/format.h"

namespace cutnode::proof {

inline bool IsLastChild(std::string_view rest) {
  int depth = 0;
  for (const char c : rest) {
    if (depth == 0 && (c == ' ' || c == ')')) return c == ')';
    depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
  }
  return true;
}

inline std::string SketchGraph(std::string_view sketch, Version version = Version::kPlain) {
  std::string graph;
  std::map<char, size_t> named;
  for (size_t at = 0; (at = sketch.find_first_of("0123456789", at)) != std::string_view::npos;) {
    Node node{.move = static_cast<Move>(sketch[at] - '0'), .last = IsLastChild(sketch.substr(at))};
    const auto next = [&] { return ++at < sketch.size() ? sketch[at] : '\0'; };
    char c = next();
    node.mirrored = c == '~';
    if (node.mirrored) c = next();
    const bool shared = c == '#';
    if (shared) c = next();
    if (std::isalpha(c) != 0) {
      named[c] = graph.size();
      c = next();
    }
    if (c == '(') node.kind = shared ? Kind::kShared : Kind::kBranch;
    if (c == '@') {
      node.kind = Kind::kLink;
      node.distance = graph.size() - named.at(next());
    }
    AppendNode(node, graph, version);
  }
  return graph;
}

inline std::string FileOf(const Proof& proof) {
  return WriteHeader(proof) + std::string(proof.graph);
}

// `claim` is for Max.
inline std::string Sketch(std::string_view game, std::string_view position, Bounds claim,
                          std::string_view sketch, Version version = Version::kPlain) {
  return FileOf({game, position, claim, SketchGraph(sketch, version), version});
}

}  // namespace cutnode::proof
