#include "engine/job.h"

#include <utility>

#include "classic/serial.h"
#include "classic/trace/recorder.h"
#include "classic/trace/traced.h"
#include "classic/walk.h"

namespace cutnode {
namespace {

using classic::Walk;

// An algorithm that works on a view of the game, with all that it refers to.
class OnView final : public Algorithm {
 public:
  OnView(std::unique_ptr<classic::GameView> view, Value scale, const Job& job, Owner& owner)
      : view_(std::move(view)),
        walk_(*view_, job.max_is_opponent ? Opponent(view_->Mover(0)) : view_->Mover(0), scale,
              job.algorithm.method != nullptr ? Walk::Clamps::kInherited : Walk::Clamps::kOwn,
              job.trace != nullptr ? &recorder_ : nullptr),
        trace_(job.trace),
        cheap_leaves_(owner.NodesIn(1) > 1) {
    if (job.algorithm.method != nullptr) {
      inner_ = std::make_unique<classic::Serial>(
          job.algorithm.method, walk_, job.tree_budget != nullptr ? *job.tree_budget : own_budget_);
    } else if (const std::optional<Driver> driver = job.algorithm.driver) {
      const SearchOptions options{.guess = job.options.guess};
      inner_ = classic::WatchedMtd(walk_, *driver, options, job.table.NewView(/*cold=*/true),
                                   owner.split_rule());
      relief_ =
          view_->MakeMtd(*driver, options, job.table.NewView(/*cold=*/true), owner.split_rule());
    } else {
      inner_ = classic::WatchedMinimax(walk_, job.options.limits.depth);
    }
    if (trace_ != nullptr) traced_.emplace(*inner_, walk_, relief_.get());
  }

  bool resumes() const override { return inner_->resumes(); }
  void Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) override {
    outermost().Narrow(worker, bracket, on_probe);
  }
  std::vector<Move> Line(Worker& worker, const Bracket& bracket) override {
    return outermost().Line(worker, bracket);
  }
  void Conclude(std::span<const Move> line) override {
    if (trace_ != nullptr) *trace_ = std::move(recorder_).Finish(walk_, line, cheap_leaves_);
  }

 private:
  Algorithm& outermost() { return traced_ ? *traced_ : *inner_; }

  std::unique_ptr<classic::GameView> view_;
  classic::Recorder recorder_;
  Walk walk_;
  Trace* trace_;
  bool cheap_leaves_;
  classic::TreeBudget own_budget_;
  std::unique_ptr<Algorithm> inner_;
  std::unique_ptr<Algorithm> relief_;
  std::optional<classic::Traced> traced_;
};

}  // namespace

Owner Job::NewOwner(int poll_interval) const {
  SearchOptions allowed = options;
  if (!algorithm.driver || trace != nullptr) allowed.threads = 1;
  return {pool, allowed, stop, poll_interval};
}

void Job::ChangeSides() {
  max_is_opponent = !max_is_opponent;
  if (options.guess) options.guess = OpponentsGamma(*options.guess);
  options.window = -options.window;
  if (algorithm.driver == Driver::kMtSss) {
    algorithm.driver = Driver::kMtDual;
  } else if (algorithm.driver == Driver::kMtDual) {
    algorithm.driver = Driver::kMtSss;
  }
}

void Job::TakeFromBook(Bounds known, RootFacts& root) {
  if (known.upper < root.bounds.lower || known.lower > root.bounds.upper) return;  // It is wrong.
  root.book = known;
  if (!known.exact()) return;
  options.guess = known.lower;
  root.nodes_to_solve = 0;  // Only the move is left to find.
}

std::unique_ptr<Algorithm> NewAlgorithmOnView(std::unique_ptr<classic::GameView> view, Value scale,
                                              const Job& job, Owner& owner) {
  return std::make_unique<OnView>(std::move(view), scale, job, owner);
}

}  // namespace cutnode
