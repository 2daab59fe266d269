#include "proof/checker/strategy.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "proof/checker/claim.h"

namespace cutnode::proof {
namespace {

constexpr std::string_view kSeparators = " \t\r\n,;.";
constexpr size_t kMaxMoveBytes = 255;

// The longest start of `text` that is a legal move, since a move's name may hold separators.
// Failing that, the first word.
std::string_view FirstMove(RulesView& view, std::string_view text) {
  const size_t word = std::min(text.find_first_of(kSeparators), text.size());
  const auto may_end_at = [&](size_t end) {
    return end == text.size() || kSeparators.find(text[end]) != std::string_view::npos ||
           (view.traits().packs_moves && end < word);
  };
  for (size_t end = std::min(text.size(), kMaxMoveBytes); end > 0 && view.MoveCount() > 0; --end) {
    if (may_end_at(end) && view.ParseMove(text.substr(0, end)).ok()) return text.substr(0, end);
  }
  return text.substr(0, word);
}

// A place in a checked graph, which follows a line of play.
class Cursor {
 public:
  explicit Cursor(std::string_view graph) : graph_(graph) {}

  // These two need a node that is no leaf, and `move` must be among its children.
  Move FirstChild() const {
    size_t offset = ChildrenOffset();
    return ReadNode(graph_, offset)->move;
  }
  void Descend(Move move) {
    for (offset_ = ChildrenOffset(); true; SkipSubtree()) {
      if (size_t end = offset_; ReadNode(graph_, end)->move == move) return;
    }
  }

 private:
  size_t ChildrenOffset() const {
    size_t offset = offset_;
    if (const Node node = *ReadNode(graph_, offset); node.kind == Kind::kLink) {
      offset = offset_ - node.distance;
      ReadNode(graph_, offset);
    }
    return offset;
  }

  // Of a node that is not the last child. A branch opens a list of children, and a last one ends
  // it.
  void SkipSubtree() {
    size_t open_lists = 1;
    do {
      const Node node = *ReadNode(graph_, offset_);
      open_lists += static_cast<size_t>(node.has_children()) - static_cast<size_t>(node.last);
    } while (open_lists > 1);
  }

  std::string_view graph_;
  size_t offset_ = 0;
};

}  // namespace

absl::StatusOr<Advice> Advise(const Proof& proof, RulesView& view, std::string_view moves) {
  Provers provers = Provers::Of(proof.claim);
  std::array<absl::Status, 2> lacks;  // By side: why it has no strategy here.
  const auto lack = [&](Side side) -> absl::Status& { return lacks[static_cast<size_t>(side)]; };
  for (const Side side : {Side::kMax, Side::kMin}) {
    if (provers.Has(side)) continue;
    lack(side) =
        absl::NotFoundError(fmt::format("{} is to move, and the proof is {}'s strategy",
                                        view.SideName(side), view.SideName(Opponent(side))));
  }

  Cursor cursor(proof.graph);
  for (size_t number = 1;; ++number) {
    provers = provers.Unsettled(proof.claim, view.Scores());
    moves.remove_prefix(std::min(moves.find_first_not_of(kSeparators), moves.size()));
    if (moves.empty()) break;
    const Side mover = view.Mover();
    const std::string chosen = provers.Has(mover) ? view.MoveName(cursor.FirstChild()) : "";
    const std::string_view text = FirstMove(view, moves);
    moves.remove_prefix(text.size());
    const absl::StatusOr<Move> move = PlayNamed(view, text, number);
    if (!move.ok()) return move.status();
    if (provers.Has(mover) && *move != cursor.FirstChild()) {
      provers = provers.Without(mover);
      lack(mover) =
          absl::NotFoundError(fmt::format("{} left its strategy at move {}, where that plays {}",
                                          view.SideName(mover), number, chosen));
    }
    if (!provers.empty()) cursor.Descend(*move);
  }

  if (view.MoveCount() == 0) return absl::InvalidArgumentError("the game is over");
  const Side mover = view.Mover();
  if (!lack(mover).ok()) return lack(mover);
  const bool any_move = !provers.Has(mover);
  return Advice{std::string(view.SideName(mover)),
                view.MoveName(any_move ? view.MoveAt(0) : cursor.FirstChild()), any_move};
}

}  // namespace cutnode::proof
