#include "proof/checker/strategy.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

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

// A place in a checked graph, which follows a line of play. Where lemmas take over from the graph,
// it follows those.
class Cursor {
 public:
  // The arguments must outlive this.
  Cursor(const Proof& proof, RulesView& view) : proof_(proof), view_(view) { Enter(0); }

  // The strategy's move. The side to move is a prover, and the game is not over.
  Move Choice() const {
    if (children_ != kNone) return NodeAt(children_).move;
    const Side prover = view_.Mover();
    for (size_t index = 0; index + 1 < view_.MoveCount(); ++index) {
      const Move move = view_.MoveAt(index);
      view_.Play(move);
      const bool secure = view_.Secures(prover, SeenBy(prover, proof_.claim).lower);
      view_.Undo();
      if (secure) return move;
    }
    return view_.MoveAt(view_.MoveCount() - 1);  // One of them is secure.
  }

  // The view has played `move`.
  void Descend(Move move) {
    for (size_t at = std::exchange(children_, kNone); at != kNone; at = NextBrother(at)) {
      if (NodeAt(at).move == move) return Enter(at);
    }
  }

 private:
  static constexpr size_t kNone = SIZE_MAX;

  Node Read(size_t& offset) const { return *ReadNode(proof_.graph, offset, proof_.version); }
  Node NodeAt(size_t offset) const { return Read(offset); }

  void Enter(size_t offset) {
    const Node node = NodeAt(offset);
    if (node.mirrored) view_.Reflect();
    if (node.kind == Kind::kLeaf) return;
    offset -= node.distance;
    Read(offset);
    children_ = offset;
  }

  // A branch opens a list of children, and a last one ends it.
  size_t NextBrother(size_t offset) const {
    if (NodeAt(offset).last) return kNone;
    size_t open_lists = 1;
    do {
      const Node node = Read(offset);
      open_lists += static_cast<size_t>(node.has_children()) - static_cast<size_t>(node.last);
    } while (open_lists > 1);
    return offset;
  }

  const Proof& proof_;
  RulesView& view_;
  size_t children_ = kNone;  // The offset of the first. None once the graph is left.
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

  Cursor cursor(proof, view);
  for (size_t number = 1;; ++number) {
    provers = provers.Unsettled(proof.claim, view.Scores());
    moves.remove_prefix(std::min(moves.find_first_not_of(kSeparators), moves.size()));
    if (moves.empty()) break;
    const Side mover = view.Mover();
    const bool chooses = provers.Has(mover);
    const Move choice = chooses ? cursor.Choice() : 0;
    const std::string chosen = chooses ? view.MoveName(choice) : "";
    const std::string_view text = FirstMove(view, moves);
    moves.remove_prefix(text.size());
    const absl::StatusOr<Move> move = PlayNamed(view, text, number);
    if (!move.ok()) return move.status();
    if (chooses && *move != choice) {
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
                view.MoveName(any_move ? view.MoveAt(0) : cursor.Choice()), any_move};
}

}  // namespace cutnode::proof
