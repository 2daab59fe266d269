#include "classic/walk.h"

#include <cstdint>

#include "classic/trace/recorder.h"

namespace cutnode::classic {
namespace {

// About as long as the nodes between two polls take.
constexpr size_t kStepsPerCheck = 4096;

// Bounds that span all 32 bits say nothing, which the papers write as infinity.
Bounds WithInfinities(Bounds bounds) {
  return {bounds.lower <= -INT32_MAX ? -kInfinity : bounds.lower,
          bounds.upper >= INT32_MAX ? kInfinity : bounds.upper};
}

}  // namespace

size_t Node::width() const {
  std::optional<size_t>& width = walk_->frames_[ply_].width;
  if (!width) width = ply_ == walk_->depth_ ? 0 : walk_->view_.Width(ply_);
  return *width;
}

Move Node::move(size_t index) const {
  width();
  return walk_->view_.MoveAt(ply_, index);
}

// Best-first algorithms come down from the root again and again, mostly along the same line.
Node Node::After(Move move) const {
  std::vector<Walk::Frame>& frames = walk_->frames_;
  walk_->Spend(frames[ply_].width.value_or(1));  // They scan the brothers on the way.
  const size_t below = ply_ + 1;
  if (below == frames.size() || frames[below].last_move != move) {
    walk_->view_.Play(ply_, move);
    frames.resize(below);
    frames.push_back({.last_move = move, .max = walk_->view_.Mover(ply_ + 1) == walk_->max_});
  }
  return {*walk_, ply_ + 1};
}

std::optional<Value> Node::Visit(Value alpha, Value beta) const {
  if (!walk_->worker_->Visit()) throw Stopped();
  const std::optional<Value> answer = Answer(bounds(), alpha, beta);
  if (answer) ++walk_->worker_->counters().leaves;
  if (walk_->recorder_ != nullptr) walk_->recorder_->Visit(*this, {alpha, beta}, answer);
  return answer;
}

Bounds Node::bounds() const {
  std::optional<Bounds>& bounds = walk_->frames_[ply_].bounds;
  if (!bounds) bounds = walk_->FindBounds(*this);
  return *bounds;
}

Walk::Walk(GameView& view, Side max, Value scale, Clamps clamps, Recorder* recorder)
    : view_(view), max_(max), scale_(scale), clamps_(clamps), recorder_(recorder) {}

Node Walk::Start(int depth) {
  worker_ = nullptr;
  depth_ = depth;
  frames_ = {{.max = view_.Mover(0) == max_}};
  return {*this, 0};
}

Node Walk::Start(Worker& worker, int depth) {
  const Node root = Start(depth);
  worker_ = &worker;
  return root;
}

void Walk::Spend(size_t steps) {
  steps_ += steps;
  if (steps_ < kStepsPerCheck || worker_ == nullptr) return;
  steps_ = 0;
  worker_->CheckIn();
  if (worker_->cancelled()) throw Stopped();
}

std::optional<Value> Walk::Outcome(Node node) {
  std::optional<std::optional<Value>>& outcome = frames_[node.ply()].outcome;
  if (!outcome) {
    const std::optional<Value> whole = view_.Outcome(node.ply());
    outcome.emplace(whole ? std::optional(*whole * scale()) : std::nullopt);
  }
  return *outcome;
}

Bounds Walk::FindBounds(Node node) {
  Bounds bounds;
  if (IsTerminal(node)) {
    const std::optional<Value> outcome = Outcome(node);
    bounds = Bounds::Exactly(outcome ? *outcome : view_.Estimate(node.ply()));
  } else {
    const Bounds whole = view_.StaticBounds(node.ply());
    bounds = WithInfinities({whole.lower * scale(), whole.upper * scale()});
  }
  if (!node.max()) bounds = -bounds;
  if (clamps_ == Clamps::kOwn || depth_ == kToTheEnd || node.ply() == 0) return bounds;
  const Bounds above = node.parent().bounds();
  return {above.Clamp(bounds.lower), above.Clamp(bounds.upper)};
}

}  // namespace cutnode::classic
