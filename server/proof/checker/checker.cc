#include "proof/checker/checker.h"

#include <fmt/format.h>

#include <utility>

#include "proof/checker/shared_nodes.h"

namespace cutnode::proof {
namespace {

// Each step returns whether the proof still stands. The view is always at the end of `line_`.
class Checker {
 public:
  Checker(const Proof& proof, RulesView& view)
      : proof_(proof), view_(view), reported_side_(ReportedSide(view)) {}

  Ruling Run() && {
    bool stands = EnterRoot();
    while (stands && !path_.empty()) stands = path_.back().ended ? CloseBranch() : EnterChild();
    if (stands && offset_ < proof_.graph.size()) Fail("the graph goes on after its root's end");
    if (ruling_.fault) ruling_.fault->line = Unwind();
    return std::move(ruling_);
  }

 private:
  // A branch whose children are being read. They are counted by their index among the legal moves.
  struct Branch {
    size_t offset;
    bool shared;
    Provers provers;
    Side mover;
    std::optional<size_t> first;
    size_t next = 0;     // The least index that another child may have.
    bool ended = false;  // The last child has been entered.

    // A prover must have an answer to every move of the other side.
    bool needs_all_moves() const { return provers.Has(Opponent(mover)); }
    void SkipTo(size_t index) { next = index + static_cast<size_t>(index == first); }
  };

  bool EnterRoot() {
    const std::optional<Node> root = ReadNode(proof_.graph, offset_, proof_.version);
    if (!root || root->move != 0 || !root->last || root->mirrored) {
      return Fail("the graph starts with no root");
    }
    return Enter(*root, 0, Provers::Of(proof_.claim));
  }

  bool EnterChild() {
    Branch& parent = path_.back();
    const size_t start = offset_;
    const std::optional<Node> node = ReadNode(proof_.graph, offset_, proof_.version);
    if (!node) return Fail("the graph breaks off here");
    const std::optional<size_t> index = view_.IndexOf(node->move);
    if (!index) return Fail("the proof plays an illegal move (move number {})", node->move);

    Provers provers = parent.provers;
    if (!parent.first) {
      parent.first = index;
      parent.SkipTo(0);
    } else {
      if (index == parent.first || *index < parent.next) {
        return Fail("the move {} is repeated or out of order", view_.MoveName(node->move));
      }
      if (!SkipReplies(parent, *index)) return false;
      parent.SkipTo(*index + 1);
      provers = provers.Without(parent.mover);  // Its own choice is the first child.
    }
    parent.ended = node->last;
    if (line_.size() == kMaxLineMoves) return Fail("the line passes {} moves", kMaxLineMoves);
    view_.Play(node->move);
    line_.push_back(node->move);
    if (node->mirrored) view_.Reflect();
    return Enter(*node, start, provers);
  }

  bool Enter(const Node& node, size_t start, Provers provers) {
    ++ruling_.census.nodes;
    provers = provers.Unsettled(proof_.claim, view_.Scores());
    if (node.has_children()) return OpenBranch(start, node.kind == Kind::kShared, provers);
    if (!(node.kind == Kind::kLeaf ? CheckLeaf(provers) : CheckLink(node, start, provers))) {
      return false;
    }
    Undo();
    return true;
  }

  bool CheckLeaf(Provers provers) {
    ++ruling_.census.leaves;
    if (provers.empty() || ByLemma(provers)) return true;
    if (view_.MoveCount() > 0) {
      return Fail(
          "the branch ends, but the game is not over and the rules do not settle the claim");
    }
    return Fail("the game ends with the score {} for {}, against the claim",
                SeenBy(reported_side_, view_.Scores()).lower, view_.SideName(reported_side_));
  }

  bool CheckLink(const Node& link, size_t start, Provers provers) {
    ++ruling_.census.links;
    const SharedNodes::Record* target =
        link.distance <= start ? shared_.Find(start - link.distance) : nullptr;
    if (link.distance == 0 || (target != nullptr && !target->complete)) {
      return Fail("a link leads back into its own line of play, which makes a cycle");
    }
    if (target == nullptr) return Fail("a link leads to no shared node");
    if (!shared_.IsAt(*target, Snapshot())) {
      return Fail("a link leads to the node of another position");
    }
    return target->provers.Includes(provers) ||
           Fail("a link leads to a node that does not show this bound");
  }

  bool OpenBranch(size_t start, bool shared, Provers provers) {
    if (view_.MoveCount() == 0) return Fail("the game is over, but the proof plays on");
    if (shared) {
      if (shared_.size() == kMaxSharedNodes)
        return Fail("over {} nodes are shared", shared_.size());
      shared_.Add(start, provers, Snapshot());
    }
    path_.push_back({start, shared, provers, view_.Mover()});
    return true;
  }

  bool CloseBranch() {
    Branch& branch = path_.back();
    if (!SkipReplies(branch, view_.MoveCount())) return false;
    if (branch.shared) shared_.Find(branch.offset)->complete = true;
    path_.pop_back();
    Undo();
    return true;
  }

  // The moves from the branch's next to the index `end` have no node, so a lemma must answer them.
  bool SkipReplies(Branch& branch, size_t end) {
    for (; branch.needs_all_moves() && branch.next < end; branch.SkipTo(branch.next + 1)) {
      const Move move = view_.MoveAt(branch.next);
      view_.Play(move);
      const bool answered = ByLemma(branch.provers.Without(branch.mover));
      view_.Undo();
      if (!answered) {
        return Fail("the proof has no answer to {}'s move {}", view_.SideName(branch.mover),
                    view_.MoveName(move));
      }
    }
    return true;
  }

  bool ByLemma(Provers provers) const {
    return proof_.uses_lemmas() && Secured(view_, proof_.claim, provers);
  }

  std::string_view Snapshot() {
    return proof_.uses_lemmas() ? view_.LiveSnapshot() : view_.Snapshot();
  }

  // Goes back to the parent, if there is one.
  void Undo() {
    if (line_.empty()) return;
    view_.Undo();
    line_.pop_back();
  }

  // Goes back to the root, and names the moves on the way.
  std::vector<std::string> Unwind() {
    std::vector<std::string> names(line_.size());
    while (!line_.empty()) {
      const Move move = line_.back();
      Undo();
      names[line_.size()] = view_.MoveName(move);
    }
    return names;
  }

  template <class... Args>
  bool Fail(fmt::format_string<Args...> reason, Args&&... args) {
    ruling_.fault = {.reason = fmt::format(reason, std::forward<Args>(args)...)};
    return false;
  }

  const Proof& proof_;
  RulesView& view_;
  const Side reported_side_;
  size_t offset_ = 0;
  std::vector<Branch> path_;
  std::vector<Move> line_;
  SharedNodes shared_;
  Ruling ruling_;
};

}  // namespace

Ruling Check(const Proof& proof, RulesView& view) { return Checker(proof, view).Run(); }

}  // namespace cutnode::proof
