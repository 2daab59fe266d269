#include "classic/trace/recorder.h"

#include <algorithm>
#include <string>

#include "classic/trace/solution_trees.h"
#include "search/parallel/node_type.h"

namespace cutnode::classic {
namespace {

using Type = TraceNode::Type;

// A tree this small is listed whole. Of a larger one, only pruned children of expanded nodes are.
constexpr size_t kMaxWholeTree = 256;
constexpr size_t kMaxPrunedBrothers = 32;
// What a name takes in a message, beyond its text.
constexpr size_t kBytesPerName = 3;

// Counts the tree down from `room`, and gives up when there is none left.
bool Fits(Node node, size_t& room) {
  if (room-- == 0) return false;
  for (size_t index = 0; index < node.width(); ++index) {
    if (!Fits(node.Child(index), room)) return false;
  }
  return true;
}

// How the first visit ended, if the bounds show it yet.
Type Actual(const TraceNode& node) {
  if (node.f.lower >= node.window.high) return node.max ? Type::kCut : Type::kAll;
  if (node.f.upper <= node.window.low) return node.max ? Type::kAll : Type::kCut;
  return node.f.exact() ? Type::kPv : Type::kUnknown;
}

}  // namespace

void Recorder::Begin(int depth, Value guess, CancelScope* until_full) {
  if (empty() || trace_.depth != kToTheEnd) next_depth_ = depth;
  active_ = next_depth_ || (depth == kToTheEnd && !trace_.cut_short);
  guess_ = guess;
  until_full_ = until_full;
}

void Recorder::Pause() {
  active_ = false;
  until_full_ = nullptr;
  next_depth_.reset();
}

void Recorder::Visit(Node node, Window window, std::optional<Value> leaf,
                     std::optional<Type> predicted) {
  if (!active_) return;
  if (next_depth_) {
    trace_ = {.depth = *std::exchange(next_depth_, std::nullopt)};
    notes_.clear();
    ids_.clear();
    text_bytes_ = 0;
  }
  std::optional<uint32_t> id = Find(node);
  if (!id) id = FirstVisit(node, window, predicted);
  if (!id) return CutShort();
  if (leaf && !notes_[*id].listed) ListLeaf(*id, *leaf);
}

void Recorder::Learn(Node node, Bounds bounds) {
  if (!active_) return;
  const uint32_t id = Find(node).value();
  TraceNode& known = trace_.nodes[id];
  if ((known.f & bounds) == known.f) return;
  known.own = known.own & bounds;
  known.transposition = true;
  BackUp(id);
}

void Recorder::Operator(int number, Node node, Value merit) {
  if (!active_) return;
  if (trace_.operators.size() == kMaxTraceOperators) return CutShort();
  trace_.operators.push_back({number, Find(node).value(), merit});
}

Trace Recorder::Finish(Walk& walk, std::span<const Move> line, bool cheap_leaves) && {
  const Node root = walk.Start(trace_.depth);
  if (empty()) {  // The root needed no search, or there was no time for one.
    active_ = true;
    Visit(root, {}, Answer(root.bounds(), -kInfinity, kInfinity));
  }
  MarkSolutionTrees(trace_, line);
  size_t room = kMaxWholeTree;
  if (!trace_.cut_short) AddPruned(root, 0, Fits(root, room), cheap_leaves);
  return std::move(trace_);
}

std::optional<uint32_t> Recorder::Find(Node node) const {
  if (node.ply() == 0) return empty() ? std::nullopt : std::optional<uint32_t>(0);
  const auto found = ids_.find({Find(node.parent()).value(), node.last_move()});
  return found == ids_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<uint32_t> Recorder::Add(Node node, uint32_t parent) {
  const bool root = node.ply() == 0;
  std::string name = root ? "" : node.walk().view().MoveName(node.ply() - 1, node.last_move());
  const size_t bytes = name.size() + kBytesPerName;
  if (trace_.nodes.size() == kMaxTraceNodes || text_bytes_ + bytes > kMaxTraceTextBytes) return {};
  text_bytes_ += bytes;

  const auto id = static_cast<uint32_t>(trace_.nodes.size());
  trace_.nodes.push_back({.parent = parent,
                          .move = node.last_move(),
                          .name = std::move(name),
                          .max = node.max(),
                          .width = node.width()});
  notes_.push_back({.path_bytes = root ? 0 : notes_[parent].path_bytes + bytes});
  if (!root) ids_[{parent, node.last_move()}] = id;
  return id;
}

std::optional<uint32_t> Recorder::FirstVisit(Node node, Window window,
                                             std::optional<Type> predicted) {
  const uint32_t parent = node.ply() == 0 ? 0 : Find(node.parent()).value();
  const std::optional<uint32_t> id = Add(node, parent);
  if (!id) return id;
  if (*id != 0 && !std::exchange(trace_.nodes[parent].expanded, true)) {
    trace_.nodes[parent].h = H(parent);
  }
  TraceNode& added = trace_.nodes[*id];
  added.visited = true;
  added.window = window;
  added.h = H(*id);
  added.predicted = predicted.value_or(Predict(*id));
  added.own = node.bounds();
  if (*id != 0) notes_[parent].children.push_back(*id);
  BackUp(*id);
  return id;
}

void Recorder::ListLeaf(uint32_t id, Value value) {
  text_bytes_ += notes_[id].path_bytes;
  if (text_bytes_ > kMaxTraceTextBytes) return CutShort();
  notes_[id].listed = true;
  trace_.leaves.push_back({id, value});
}

void Recorder::CutShort() {
  trace_.cut_short = true;
  active_ = false;
  if (until_full_ != nullptr) until_full_->Cancel();
}

// The node is not yet among its parent's children.
Type Recorder::Predict(uint32_t id) const {
  const TraceNode& node = trace_.nodes[id];
  if (id == 0) {
    if (node.window.high - node.window.low > 1) return Type::kPv;
    return (node.window.high <= guess_) == node.max ? Type::kCut : Type::kAll;
  }
  const TraceNode& parent = trace_.nodes[node.parent];
  const size_t elders = notes_[node.parent].children.size();
  if (parent.predicted == Type::kPv && elders == 0) return Type::kPv;
  const bool cuts =
      parent.predicted == Type::kCut && Retyped(NodeType::kCut, elders) == NodeType::kCut;
  return cuts == (node.max == parent.max) ? Type::kCut : Type::kAll;
}

// h- is the highest f- of the Max nodes above, and h+ the lowest f+ of the Min nodes above. The
// node's own f is left out, since it is open.
Bounds Recorder::H(uint32_t id) const {
  Bounds h;
  while (id != 0) {
    id = trace_.nodes[id].parent;
    const TraceNode& above = trace_.nodes[id];
    h = h & (above.max ? Bounds{.lower = above.f.lower} : Bounds{.upper = above.f.upper});
  }
  return h;
}

void Recorder::BackUp(uint32_t id) {
  for (;; id = trace_.nodes[id].parent) {
    TraceNode& node = trace_.nodes[id];
    const Bounds below = FromChildren(trace_, node, notes_[id].children);
    const Bounds f = {node.own.Clamp(below.lower), node.own.Clamp(below.upper)};
    if (std::exchange(node.f, f) == f) return;
    if (node.actual == Type::kUnknown) node.actual = Actual(node);
    if (id == 0) return;
  }
}

void Recorder::AddPruned(Node node, uint32_t id, bool whole, bool cheap_leaves) {
  const std::vector<uint32_t> visited = notes_[id].children;  // A copy, since the notes grow.
  for (const uint32_t child : visited) {
    if (whole || trace_.nodes[child].expanded) {
      AddPruned(node.After(trace_.nodes[child].move), child, whole, cheap_leaves);
    }
  }
  if (!whole && !trace_.nodes[id].expanded) return;
  size_t room = whole ? kMaxWholeTree : kMaxPrunedBrothers;
  for (size_t index = 0; index < node.width() && room > 0; ++index) {
    if (ids_.contains({id, node.move(index)})) continue;
    const Node child = node.Child(index);
    const std::optional<uint32_t> added = Add(child, id);
    if (!added) return;
    --room;
    if (cheap_leaves && child.width() == 0) trace_.nodes[*added].own = child.bounds();
    if (whole) AddPruned(child, *added, whole, cheap_leaves);
  }
}

}  // namespace cutnode::classic
