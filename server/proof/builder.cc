#include "proof/builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "common/units.h"
#include "proof/checker/format.h"
#include "proof/checker/rules_list.h"
#include "proof/chooser.h"
#include "proof/proven_nodes.h"

namespace cutnode::proof {
namespace {

// The memory for finding transpositions. Connect Four fills it as the file nears its limit.
constexpr size_t kIndexBytesPerFileByte = 5;
constexpr size_t kMinIndexBytes = size_t{1} << 20;
// While the graph's string grows, it is held once and then at twice the size.
constexpr size_t kGraphCopies = 3;
constexpr size_t kFirstAllotment = size_t{64} << 10;
// A link is no shorter than a branch of this size.
constexpr size_t kLinkBytes = 3;

// Recurses as deep as the game is long, as the search does. Each step returns whether to go on.
class Builder {
 public:
  // `header` lacks only its graph. The arguments must outlive this.
  Builder(const Proof& header, RulesView& view, Adviser& adviser, const Budget& budget)
      : header_(header),
        header_bytes_(WriteHeader(header).size()),
        view_(view),
        adviser_(adviser),
        budget_(budget),
        proven_(view.Snapshot().size(),
                std::max(kIndexBytesPerFileByte * budget.max_bytes, kMinIndexBytes)),
        chooser_(header.claim, view, adviser, proven_) {}

  // On success the file holds the graph alone.
  absl::StatusOr<Built> Run() && {
    if (AddNode(std::nullopt, true, Provers::Of(header_.claim))) {
      return Built{.file = std::move(graph_), .census = census_};
    }
    if (!refusal_.ok()) return refusal_;
    if (!adviser_.Continues()) return absl::AbortedError("the proof was stopped");
    return absl::InternalError("the rules contradict the search's answer; please report this");
  }

 private:
  // The view has played `move`, and the adviser has not. The root has no move.
  bool AddNode(std::optional<Move> move, bool last, Provers provers) {
    provers = provers.Unsettled(header_.claim, view_.Scores());
    Node node{.move = move.value_or(0), .kind = Kind::kLeaf, .last = last};
    const size_t offset = graph_.size();
    if (provers.empty()) return Append(node);

    // Where the prover moves, a link to its child does nearly as well, with half the memory.
    const Side waiting = Opponent(view_.Mover());
    const bool shareable = view_.traits().transposes && provers.Has(waiting);
    // Both bounds are shown only along the first line, before any branch is finished.
    if (const auto target = shareable ? proven_.Find(view_.Snapshot(), waiting) : std::nullopt) {
      MarkShared(*target, graph_);
      node.kind = Kind::kLink;
      node.distance = offset - *target;
      return Append(node);
    }

    node.kind = Kind::kBranch;
    if (view_.MoveCount() == 0 || !Append(node)) return false;
    if (move) adviser_.Play(*move);
    if (!AddChildren(move, provers)) return false;
    if (move) adviser_.Undo();
    if (shareable && graph_.size() - offset > kLinkBytes) {
      proven_.Add(view_.Snapshot(), provers, offset);
    }
    return true;
  }

  bool AddChildren(std::optional<Move> previous, Provers provers) {
    const Side mover = view_.Mover();
    const std::optional<Move> first =
        provers.Has(mover) ? chooser_.Choose(previous) : view_.MoveAt(0);
    if (!first) return false;
    size_t others = provers.Has(Opponent(mover)) ? view_.MoveCount() - 1 : 0;
    if (!AddChild(*first, others == 0, provers)) return false;
    for (size_t index = 0; others > 0; ++index) {
      const Move move = view_.MoveAt(index);
      if (move != *first && !AddChild(move, --others == 0, provers.Without(mover))) return false;
    }
    return true;
  }

  bool AddChild(Move move, bool last, Provers provers) {
    view_.Play(move);
    const bool added = AddNode(move, last, provers);
    view_.Undo();
    return added;
  }

  bool Append(const Node& node) {
    AppendNode(node, graph_);
    ++census_.nodes;
    census_.leaves += static_cast<uint64_t>(node.kind == Kind::kLeaf);
    census_.links += static_cast<uint64_t>(node.kind == Kind::kLink);
    return WithinBudget() && adviser_.Continues();
  }

  bool WithinBudget() {
    const size_t held = kGraphCopies * graph_.size() + proven_.bytes();
    if (header_bytes_ + graph_.size() > budget_.max_bytes) {
      refusal_ = TooLargeError(budget_.max_bytes);
    } else if (held > allotted_ && budget_.allot) {
      allotted_ = held + held / 4;
      refusal_ = budget_.allot(header_.position.size(), allotted_);
    }
    return refusal_.ok();
  }

  const Proof& header_;
  const size_t header_bytes_;
  RulesView& view_;
  Adviser& adviser_;
  const Budget& budget_;
  size_t allotted_ = kFirstAllotment;
  absl::Status refusal_;
  ProvenNodes proven_;
  Chooser chooser_;
  std::string graph_;
  Census census_;
};

}  // namespace

absl::StatusOr<Built> Build(std::string_view game, std::string_view position, Bounds claim,
                            Adviser& adviser, const Budget& budget) {
  if (position.size() > budget.max_bytes) return TooLargeError(budget.max_bytes);
  if (budget.allot) {
    if (absl::Status room = budget.allot(position.size(), kFirstAllotment); !room.ok()) return room;
  }
  // Opened from the very text that the file will hold.
  const OpenedRules view = OpenRules(game, position);
  if (!view.ok()) return view.status();

  Proof proof{game, position, SeenBy(ReportedSide(**view), claim)};
  absl::StatusOr<Built> built = Builder(proof, **view, adviser, budget).Run();
  if (absl::Status status = (*view)->status(); !status.ok()) return status;
  if (!built.ok()) return built;
  proof.graph = built->file;
  built->file.insert(0, WriteHeader(proof));
  built->claim = claim;
  // The graph's length takes a few bytes more than were counted.
  if (built->file.size() > budget.max_bytes) return TooLargeError(budget.max_bytes);
  return built;
}

absl::Status TooLargeError(size_t max_bytes) {
  return absl::FailedPreconditionError(fmt::format(
      "the proof passes the size limit of {}; raise the limit, or prove one bound with a window",
      FormatBytes(max_bytes)));
}

}  // namespace cutnode::proof
