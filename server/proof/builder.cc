#include "proof/builder.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "proof/checker/format.h"
#include "proof/checker/rules_list.h"
#include "proof/chooser.h"
#include "proof/layout.h"
#include "proof/proven_nodes.h"

namespace cutnode::proof {
namespace {

// The memory for finding transpositions. Connect Four needs about 7 bytes for each of the file.
constexpr size_t kIndexBytesPerFileByte = 9;
constexpr size_t kMinIndexBytes = size_t{1} << 20;
// A link is no shorter than a branch of this size.
constexpr size_t kLinkBytes = 3;
// A thread tells the account of its nodes in batches, so as seldom to meet another there.
constexpr int64_t kBytesPerCharge = 1024;
// A shared reply needs a view and an adviser of its own, so it must be this many times as large as
// one that a search would share.
constexpr uint64_t kSharingCost = 16;
// More replies than this are shared in runs.
constexpr size_t kMaxRuns = 64;

// What the threads of one proof have in common.
struct Workshop {
  const Proof& header;
  Account& account;
  ProvenNodes& proven;
  SplitRule split_rule;
};

// Drafts a part of the proof on one thread: see layout.h. It recurses as deep as the game is long,
// as the search does. Each step returns whether to go on, and if not, the worker has been stopped.
class Drafter {
 public:
  // The arguments must outlive this. The view and the adviser stand at the same position.
  Drafter(const Workshop& shop, Worker& worker, RulesView& view, Adviser& adviser)
      : shop_(shop),
        claim_(shop.header.claim),
        traits_(view.traits()),
        worker_(worker),
        view_(view),
        adviser_(adviser),
        chooser_(claim_, view, adviser, worker, shop.proven) {}

  std::optional<std::string> DraftRoot() && {
    return Finish(AddNode(std::nullopt, true, Unsecured(Provers::Of(claim_))));
  }

 private:
  using Moves = absl::InlinedVector<Move, 16>;

  // The view has played `move`, and the adviser has not. The root has no move.
  bool AddNode(std::optional<Move> move, bool last, Provers provers) {
    provers = provers.Unsettled(claim_, view_.Scores());
    Node node{.move = move.value_or(0), .kind = Kind::kLeaf, .last = last};
    if (provers.empty()) return Append(node);

    // Where the prover moves, a link to its child does nearly as well, with half the memory.
    const bool shareable = traits_.transposes && provers.Has(Opponent(view_.Mover()));
    // Both bounds are shown only along the first line, before any branch is finished.
    if (const auto found = shareable ? shop_.proven.Find(view_) : std::nullopt) {
      return Append(LinkTo(*found, node));
    }

    const size_t start = draft_.size();
    node.kind = Kind::kBranch;
    if (view_.MoveCount() == 0) return Contradicted();
    if (!Append(node)) return false;
    const size_t children = draft_.size();
    if (move) adviser_.Play(*move);
    if (!AddChildren(provers)) return false;
    if (move) adviser_.Undo();

    if (!shareable || draft_.size() - start <= kLinkBytes) return true;
    if (const auto added = shop_.proven.Add(view_, std::string_view(draft_).substr(children))) {
      draft_.resize(start);
      AppendNode(LinkTo(*added, node), draft_, shop_.header.version);
    }
    return true;
  }

  bool AddChildren(Provers provers) {
    const uint64_t start = worker_.counters().nodes;
    const Side mover = view_.Mover();
    const Provers waiting = provers.Without(mover);
    Moves replies = waiting.empty() ? Moves() : OpenReplies(waiting);

    std::optional<Move> first = replies.empty() ? view_.MoveAt(0) : replies.front();
    if (provers.Has(mover)) first = chooser_.Choose();
    if (!first) return Contradicted();
    const auto place = std::ranges::find(replies, *first);
    const bool open = place != replies.end();
    if (open) replies.erase(place);

    view_.Play(*first);
    const bool added = AddNode(first, replies.empty(), open ? provers : Unsecured(provers));
    view_.Undo();
    return added && AddYoungerBrothers(replies, waiting, start);
  }

  // The moves that need a node, since no lemma answers them.
  Moves OpenReplies(Provers waiting) {
    Moves replies;
    for (size_t index = 0, count = view_.MoveCount(); index < count; ++index) {
      const Move move = view_.MoveAt(index);
      if (traits_.has_lemmas) {
        view_.Play(move);
        const bool answered = Secured(view_, claim_, waiting);
        view_.Undo();
        if (answered) continue;
      }
      replies.push_back(move);
    }
    return replies;
  }

  // No provers if lemmas make this a leaf, and else all.
  Provers Unsecured(Provers provers) const {
    return traits_.has_lemmas && Secured(view_, claim_, provers) ? Provers() : provers;
  }

  // Young Brothers Wait, at an All node. The eldest was begun when the worker had `start` nodes.
  bool AddYoungerBrothers(std::span<const Move> replies, Provers provers, uint64_t start) {
    for (size_t index = 0; index < replies.size(); ++index) {
      const bool last = index + 1 == replies.size();
      const uint64_t work = worker_.counters().nodes - start;
      if (!last && shop_.split_rule.Allows(NodeType::kAll, index + 1, work / kSharingCost)) {
        return Share(replies.subspan(index), provers, work / (index + 1) + 1);
      }
      if (!AddReply(replies[index], last, provers)) return false;
    }
    return true;
  }

  // `size` is a guess at the nodes that each takes.
  bool Share(std::span<const Move> replies, Provers provers, uint64_t size) {
    std::vector<std::optional<std::string>> drafts(std::min(replies.size(), kMaxRuns));
    const auto draft_run = [&](Worker* worker, size_t run) {
      const std::unique_ptr<RulesView> view = view_.Fork();
      const std::unique_ptr<Adviser> adviser = adviser_.Fork();
      Drafter drafter(shop_, *worker, *view, *adviser);
      const size_t end = (run + 1) * replies.size() / drafts.size();
      bool whole = true;
      for (size_t index = run * replies.size() / drafts.size(); whole && index < end; ++index) {
        whole = drafter.AddReply(replies[index], index + 1 == replies.size(), provers);
      }
      drafts[run] = drafter.Finish(whole);
      return drafts[run] ? Value{0} : kStopped;
    };
    // No run reaches this gamma, so none cuts the others off.
    const SplitPoint::Brothers runs{.first = 0, .end = drafts.size(), .gamma = 1, .size = size};
    const bool whole = worker_.Share(runs, draft_run).value != kStopped;
    for (std::optional<std::string>& draft : drafts) {
      if (draft) draft_ += *std::exchange(draft, std::nullopt);
    }
    return whole;
  }

  bool AddReply(Move move, bool last, Provers provers) {
    view_.Play(move);
    const bool added = AddNode(move, last, provers);
    view_.Undo();
    return added;
  }

  static Node LinkTo(ProvenNodes::Branch branch, const Node& node) {
    return {node.move, Kind::kLink, node.last, branch.number, branch.mirrored};
  }

  bool Append(const Node& node) {
    const size_t start = draft_.size();
    AppendNode(node, draft_, shop_.header.version);
    // How long a link is shows only in the layout.
    uncharged_ += node.kind == Kind::kLink ? 2 : static_cast<int64_t>(draft_.size() - start);
    return (uncharged_ < kBytesPerCharge || Charge()) && worker_.Visit();
  }

  bool Charge() {
    if (shop_.account.Charge(std::exchange(uncharged_, 0), shop_.proven.bytes())) return true;
    worker_.Halt(StopReason::kCancelled);
    return false;
  }

  // A draft that is not `whole` is dropped. Another thread may take it up again, and then finds the
  // branches that were proven for it.
  std::optional<std::string> Finish(bool whole) {
    if (!whole) uncharged_ -= std::ssize(draft_);
    return Charge() && whole ? std::optional(std::move(draft_)) : std::nullopt;
  }

  // The line cannot be made to keep the bound, unless the adviser was only stopped.
  bool Contradicted() {
    if (worker_.cancelled()) return false;
    shop_.account.Fail(
        absl::InternalError("the rules contradict the search's answer; please report this"));
    worker_.Halt(StopReason::kCancelled);
    return false;
  }

  const Workshop& shop_;
  const Bounds claim_;
  const RulesTraits traits_;
  Worker& worker_;
  RulesView& view_;
  Adviser& adviser_;
  Chooser chooser_;
  std::string draft_;
  int64_t uncharged_ = 0;
};

// Nothing if the owner is stopped, as it is when the account fails.
std::optional<Graph> BuildGraph(const Proof& header, RulesView& view, Adviser& adviser,
                                size_t max_bytes, Account& account, Owner& owner) {
  ProvenNodes proven(view.LiveSnapshot().size(),
                     std::max(kIndexBytesPerFileByte * max_bytes, kMinIndexBytes));
  const Workshop shop{header, account, proven, owner.split_rule()};
  const std::optional<std::string> root = Drafter(shop, owner.worker(), view, adviser).DraftRoot();
  return root ? LayOut(*root, proven, header.version, owner.worker()) : std::nullopt;
}

}  // namespace

absl::StatusOr<Built> Build(std::string_view game, std::string_view position, Bounds claim,
                            Adviser& adviser, const Budget& budget, Owner& owner) {
  Account account(budget, position.size());
  if (!account.Charge(0, 0)) return account.status();
  // Opened from the very text that the file will hold.
  const OpenedRules opened = OpenRules(game, position);
  if (!opened.ok()) return opened.status();
  RulesView& view = **opened;

  Proof proof{.game = game,
              .position = position,
              .claim = SeenBy(ReportedSide(view), claim),
              .version = view.traits().has_lemmas ? Version::kWithLemmas : Version::kPlain};
  std::optional<Graph> graph = BuildGraph(proof, view, adviser, budget.max_bytes, account, owner);
  if (absl::Status status = view.status(); !status.ok()) return status;
  if (absl::Status status = account.status(); !status.ok()) return status;
  if (!graph) return absl::AbortedError("the proof was stopped");

  proof.graph = graph->bytes;
  const std::string header = WriteHeader(proof);
  if (header.size() + proof.graph.size() > budget.max_bytes) return TooLargeError(budget.max_bytes);
  graph->bytes.insert(0, header);
  return Built{.file = std::move(graph->bytes), .claim = claim, .census = graph->census};
}

}  // namespace cutnode::proof
