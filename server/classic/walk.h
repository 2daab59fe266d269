// A game as the papers see it: a tree of Max and Min nodes, with every value for Max.
//
// The tree is an informed one: a game's static bounds may answer for an inner node, which then
// counts as a leaf. Explicit and generated trees have none, so there the algorithms are exactly
// the papers'. For one thread.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "classic/game_view.h"
#include "search/options.h"
#include "search/parallel/worker.h"

namespace cutnode::classic {

class Recorder;
class Walk;

// Thrown at a limit or a cancellation, so that the algorithms need no test after each call.
struct Stopped {};

// A small handle on a node of the line that is being walked. It stays valid until the walk turns
// off that line above it.
class Node {
 public:
  Node(Walk& walk, int ply) : walk_(&walk), ply_(ply) {}

  bool max() const;
  int ply() const { return ply_; }
  // The number of children: 0 at the end of the game and at the horizon.
  size_t width() const;
  Move move(size_t index) const;
  Node Child(size_t index) const { return After(move(index)); }
  Node After(Move move) const;
  Node parent() const { return {*walk_, ply_ - 1}; }
  // The move that led here.
  Move last_move() const;

  // Counts a visit. Gives the fail-soft answer if the node is a leaf to this window.
  std::optional<Value> Visit(Value alpha, Value beta) const;
  // What is known without a look at the children. Exact for a terminal.
  Bounds bounds() const;

  Walk& walk() const { return *walk_; }

 private:
  Walk* walk_;
  int ply_;
};

class Walk {
 public:
  // At a horizon, a node's value is its children's clamped to its static bounds. The same root
  // value comes from clamping each node to the bounds of all above it, and then every node obeys
  // the minimax rule that the papers rely on.
  enum class Clamps : bool { kOwn, kInherited };

  // `max` is the side that values are for. `view` and `recorder`, if any, must outlive this.
  Walk(GameView& view, Side max, Value scale, Clamps clamps, Recorder* recorder);

  // Starts at the root again. `depth` may be kToTheEnd.
  Node Start(int depth);
  // The same for a search, which `worker` counts and may stop.
  Node Start(Worker& worker, int depth);

  // For work that visits no nodes: throws Stopped soon after the search is.
  void Spend(size_t steps);

  GameView& view() const { return view_; }
  Recorder* recorder() const { return recorder_; }
  // Values count in 1/scale.
  Value scale() const { return depth_ == kToTheEnd ? 1 : scale_; }
  // For the side to move, and scaled. The game is asked once for each time that `node` is reached.
  std::optional<Value> Outcome(Node node);
  // Whether the game is over at `node`, or the horizon is there.
  bool IsTerminal(Node node) { return node.ply() == depth_ || Outcome(node); }

 private:
  friend class Node;

  struct Frame {
    Move last_move = 0;
    bool max = true;
    // The rest is found when it is first wanted.
    std::optional<size_t> width;
    std::optional<std::optional<Value>> outcome;
    std::optional<Bounds> bounds;
  };

  Bounds FindBounds(Node node);

  GameView& view_;
  const Side max_;
  const Value scale_;
  const Clamps clamps_;
  Recorder* const recorder_;
  Worker* worker_ = nullptr;
  int depth_ = kToTheEnd;
  std::vector<Frame> frames_;  // From the root down.
  size_t steps_ = 0;
};

// The fail-soft answer that `bounds` give to a search with this window, if they give one.
constexpr std::optional<Value> Answer(Bounds bounds, Value alpha, Value beta) {
  if (bounds.lower >= beta) return bounds.lower;
  if (bounds.upper <= alpha || bounds.exact()) return bounds.upper;
  return std::nullopt;
}

inline bool Node::max() const { return walk_->frames_[ply_].max; }
inline Move Node::last_move() const { return walk_->frames_[ply_].last_move; }

}  // namespace cutnode::classic
