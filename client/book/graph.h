// The positions of a book, with transpositions and mirror images merged. The server names the
// moves and the keys, so this knows no rules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "client/rpc/client.h"

namespace cutnode::client {

// The server that is asked, and who is told how far the work is.
struct BookWorkshop {
  // Runs `work(index)` for each index below `count`, on `threads` threads, until one fails.
  static absl::Status InParallel(size_t count, int threads,
                                 absl::FunctionRef<absl::Status(size_t)> work);

  Client& client;
  const Call& call;
  std::function<void(std::string)> on_progress;  // Any thread may call it.
};

class BookGraph {
 public:
  using Id = uint32_t;
  static constexpr Id kRoot = 0;
  static constexpr size_t kMaxPositions = 20'000'000;

  struct Edge {
    Id child;  // Meaningless if the move ends the game.
    bool same_side;
    std::optional<int64_t> outcome;

    // A value of the child, for the side that makes the move.
    int64_t ForMover(int64_t value) const { return same_side ? value : -value; }
  };

  struct Node {
    std::string key;
    Id parent = kRoot;  // By which it was first reached, with `move`.
    std::string move;
    uint32_t ply = 0;
    std::vector<Edge> edges;  // Empty until it is expanded.
  };

  // The root must be unfinished, in a game that may have books.
  static absl::StatusOr<BookGraph> Open(const BookWorkshop& workshop, const v1::Position& root);

  // The root, in canonical notation where that names the whole position.
  const v1::Position& root() const { return root_; }
  size_t size() const { return nodes_.size(); }
  const Node& operator[](Id id) const { return nodes_[id]; }
  v1::Position PositionOf(Id id) const;
  // For people: "the position after 4 4 5".
  std::string NameOf(Id id) const;
  // Whether search results give the negative of the book's value, for a side to move.
  bool Negated(Id id) const { return negated_[id]; }

  // Lists the moves of those that are not expanded yet, and adds their unfinished children.
  absl::Status Expand(const BookWorkshop& workshop, std::span<const Id> ids);
  // Every position, after all its children.
  std::vector<Id> ChildrenFirst() const;

 private:
  void Link(Id id, const v1::BookKeys& keys);

  v1::Position root_;
  bool values_for_max_ = false;
  std::vector<Node> nodes_;
  std::vector<bool> negated_;
  absl::flat_hash_map<std::string, Id> ids_;
};

}  // namespace cutnode::client
