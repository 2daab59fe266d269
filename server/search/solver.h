#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "search/algorithm.h"
#include "search/parallel/team.h"

namespace cutnode {

// How much work a solve gets beside deepening.
struct SolvingShare {
  uint64_t first_nodes = 0;  // Before any deepening.
  double per_deepening = 0;  // Then, for each node of deepening.
  double of_limits = 1;      // In all, no more than this part of the time or node limit.
};

// What is known of one root: proven bounds, and an estimate. Deepen and Solve each improve one of
// them, and go on where they were stopped. planner.h decides when.
//
// The bounds come only from probes to the end of the game, from a book, and from estimates that the
// game vouches for.
class Solver {
 public:
  // One depth of iterative deepening, or one selective pass.
  struct Iteration {
    int depth = 0;
    Value estimate = 0;  // In 1/scale.
    std::vector<Move> line;
  };

  // `owner` must outlive this. The game may be over.
  Solver(Owner& owner, const RootFacts& root, std::unique_ptr<Algorithm> algorithm,
         const SearchOptions& options);
  virtual ~Solver() = default;

  // Calls `on_progress` after each probe and iteration.
  void Watch(std::function<void()> on_progress) { on_progress_ = std::move(on_progress); }
  // A window may only narrow.
  void SetWindow(Window window) { proven_.window = window; }
  void SetMaxLine(size_t moves);

  // Searches that depth, which is at most one more than the last. An estimate outside `window`
  // needs only be a bound. It turns to a solve if that shows a forced win.
  void Deepen(int depth, Window window = {});
  // Narrows the bounds until they are settled, and finds the line if they are exact.
  void Solve();

  // Whether the value is exact, or outside the window.
  bool settled() const { return solved_; }
  bool resumes() const { return algorithm_->resumes(); }
  // Whether the depth limit allows a solve, and whether deepening has no more to add to one.
  bool may_solve() const { return !depth_limit_ || *depth_limit_ >= root_.length; }
  virtual bool end_in_sight() const;
  // For a kind of game that knows better than the planner.
  virtual std::optional<SolvingShare> share() const { return std::nullopt; }
  uint64_t deepening_nodes() const { return deepening_nodes_; }
  uint64_t solving_nodes() const { return solving_nodes_; }

  const RootFacts& root() const { return root_; }
  // With the book's, for which no move may have been found yet.
  Bounds bounds() const;
  // Once the bounds are exact. It is cut short if a limit was met.
  const std::vector<Move>& exact_line() const { return exact_line_; }
  const Iteration& deepest() const { return deepest_; }
  const std::optional<Iteration>& last_pass() const { return last_pass_; }

  // As progress, with only the latest probe; and as the result.
  Findings<Move> Progress() const;
  Findings<Move> Conclude() &&;

 protected:
  virtual void Prove();
  // Takes in what a depth's bracket proves. It is not settled if the search was stopped.
  virtual void LearnFrom(const Bracket& bracket);
  virtual StopReason FinalReason() const;

  bool Iterate(Window window = {});
  void Narrow(Bracket& bracket);
  void ReportProgress() const;

  Owner& owner_;
  const RootFacts root_;
  const std::unique_ptr<Algorithm> algorithm_;
  const std::optional<int> depth_limit_;
  Bracket proven_;
  bool solved_ = false;  // The algorithm has settled `proven_`.
  Iteration deepest_;
  int max_depth_ = root_.length;

 private:
  // Whether deeper estimates can tell no more than a solve, which is now cheap.
  bool forced() const;
  void RunSelectivePasses();

  const std::optional<Value> guess_;  // The caller's, which no estimate replaces.
  std::function<void()> on_progress_;
  std::vector<Move> exact_line_;
  bool line_is_whole_ = false;
  Bracket pass_;
  int passes_ = 0;
  std::optional<Iteration> last_pass_;
  uint64_t deepening_nodes_ = 0;
  uint64_t solving_nodes_ = 0;
  std::vector<ProbeRecord> probes_;
  std::optional<ProbeRecord> last_probe_;
};

}  // namespace cutnode
