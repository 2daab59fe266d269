#include "classic/trace/traced.h"

#include <ranges>

#include "classic/minimax.h"
#include "classic/trace/recorder.h"
#include "search/mtd.h"

namespace cutnode::classic {
namespace {

// A walk as a game, for a depth-first search on one thread. Values come already scaled.
class WalkedGame {
 public:
  using State = Node;

  explicit WalkedGame(Walk& walk) : walk_(walk) {}

  std::optional<Value> Outcome(Node node) const { return walk_.Outcome(node); }
  static auto LegalMoves(Node node) {
    return std::views::iota(size_t{0}, node.width()) |
           std::views::transform([node](size_t index) { return node.move(index); });
  }
  static Node Play(Node node, Move move) { return node.After(move); }
  Side Mover(Node node) const { return walk_.view().Mover(node.ply()); }
  Key KeyOf(Node node) const { return walk_.view().KeyOf(node.ply()); }
  static Key Identity() { return {}; }  // A cold view of the table holds no other game.
  int Height(Node node) const { return walk_.view().Height(node.ply()); }
  Value Evaluate(Node node) const { return walk_.view().Estimate(node.ply()); }
  Bounds StaticBounds(Node node) const {
    const Bounds bounds = walk_.view().StaticBounds(node.ply());
    return {bounds.lower * walk_.scale(), bounds.upper * walk_.scale()};
  }

 protected:
  Recorder& recorder() const { return *walk_.recorder(); }

 private:
  Walk& walk_;
};

// Minimax asks for the outcome once at each visit.
class MinimaxGame : public WalkedGame {
 public:
  using WalkedGame::WalkedGame;

  std::optional<Value> Outcome(Node node) const {
    if (recorder().active()) {
      const bool leaf = node.width() == 0;
      recorder().Visit(node, {}, leaf ? std::optional(node.bounds().lower) : std::nullopt);
    }
    return WalkedGame::Outcome(node);
  }
};

class ProbedGame : public WalkedGame {
 public:
  static constexpr bool kWatched = true;

  using WalkedGame::WalkedGame;

  // The probe's visit to any node but the root.
  Value Watch(Node node, Test test, absl::FunctionRef<Value()> visit) const {
    if (!recorder().active()) return visit();
    const Value gamma = node.max() ? test.gamma : 1 - test.gamma;
    if (recorder().empty()) {
      const Node root = node.parent();
      Record(root, gamma, root.max() == node.max() ? test.type : Opposite(test.type));
    }
    Record(node, gamma, test.type);
    const Value answer = visit();
    if (answer == kStopped) return answer;
    Bounds bounds;  // News only if the table had it from a transposition.
    bounds.Learn(gamma, node.max() ? answer : -answer);
    recorder().Learn(node, bounds);
    return answer;
  }

 private:
  void Record(Node node, Value gamma, NodeType type) const {
    recorder().Visit(node, {gamma - 1, gamma}, Answer(node.bounds(), gamma - 1, gamma),
                     type == NodeType::kCut ? TraceNode::Type::kCut : TraceNode::Type::kAll);
  }
};

// An algorithm together with the game that it refers to.
template <class G, class A>
class Owning final : public Algorithm {
 public:
  explicit Owning(Walk& walk, const auto&... arguments)
      : game_(walk), algorithm_(game_, Node(walk, 0), arguments...) {}

  bool resumes() const override { return algorithm_.resumes(); }
  void Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) override {
    algorithm_.Narrow(worker, bracket, on_probe);
  }
  std::vector<Move> Line(Worker& worker, const Bracket& bracket) override {
    return algorithm_.Line(worker, bracket);
  }

 private:
  G game_;
  A algorithm_;
};

}  // namespace

std::unique_ptr<Algorithm> WatchedMinimax(Walk& walk, std::optional<int> depth_limit) {
  return std::make_unique<Owning<MinimaxGame, Minimax<MinimaxGame>>>(walk, depth_limit);
}

std::unique_ptr<Algorithm> WatchedMtd(Walk& walk, Driver driver, const SearchOptions& options,
                                      Table::View cold_table, SplitRule split_rule) {
  return std::make_unique<Owning<ProbedGame, Mtd<ProbedGame>>>(walk, driver, options, cold_table,
                                                               split_rule);
}

void Traced::Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) {
  const bool max = walk_.Start(bracket.depth).max();
  Recorder& recorder = *walk_.recorder();
  CancelScope recording(&worker.scope());
  recorder.Begin(bracket.depth, max ? bracket.guess : -bracket.guess,
                 relief_ != nullptr ? &recording : nullptr);
  const auto relieved = [&] { return relief_ != nullptr && !recorder.active(); };
  if (!relieved()) {
    worker.Within(recording, [&] { inner_.Narrow(worker, bracket, on_probe); });
  }
  relieved_ = relieved();
  recorder.Pause();
  if (relieved_) relief_->Narrow(worker, bracket, on_probe);
}

std::vector<Move> Traced::Line(Worker& worker, const Bracket& bracket) {
  walk_.Start(bracket.depth);
  return (relieved_ ? *relief_ : inner_).Line(worker, bracket);
}

}  // namespace cutnode::classic
