#include "proof/chooser.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace cutnode::proof {
namespace {

// Looking ahead takes the cube of the width, so at wider nodes every move counts as open. So it
// does where no lines meet, since looking ahead mostly finds links.
constexpr size_t kMaxLookaheadWidth = 16;

// What `question` gives after `move`.
template <class Question>
auto After(RulesView& view, Move move, Question question) {
  view.Play(move);
  const auto answer = question();
  view.Undo();
  return answer;
}

}  // namespace

std::optional<Move> Chooser::Choose() {
  const Side prover = view_.Mover();
  if (const std::optional<Move> move = Finish(prover)) return move;

  const Value gamma = SeenBy(prover, claim_).lower;
  const std::optional<Move> found = adviser_.Find(worker_, gamma);
  if (!found || !view_.IndexOf(*found)) return std::nullopt;
  // Lemmas end lines about where the search does, so its own move leads to a proof that it has
  // already seen. Looking for a better one takes four times as long, and saves a few per cent.
  if (view_.traits().has_lemmas) return found;

  const size_t to_beat = OpenReplies(prover, *found, SIZE_MAX);
  std::vector<std::pair<size_t, Move>> rivals;
  for (size_t index = 0; index < view_.MoveCount() && worker_.Visit(); ++index) {
    const Move move = view_.MoveAt(index);
    if (move == *found) continue;
    if (const size_t open = OpenReplies(prover, move, to_beat); open < to_beat) {
      rivals.emplace_back(open, move);
    }
  }
  std::ranges::sort(rivals);
  for (const auto& [open, move] : rivals) {
    if (adviser_.Keeps(worker_, move, gamma)) return move;
  }
  return found;
}

bool Chooser::Settled(Side prover) const {
  return SeenBy(prover, view_.Scores()).lower >= SeenBy(prover, claim_).lower;
}

bool Chooser::Proven(Side prover) {
  return view_.Mover() != prover && proven_.Find(view_).has_value();
}

// A move to a leaf, or else to a link.
std::optional<Move> Chooser::Finish(Side prover) {
  std::optional<Move> link;
  const bool transposes = view_.traits().transposes;
  for (size_t index = 0, count = view_.MoveCount(); index < count; ++index) {
    const Move move = view_.MoveAt(index);
    const bool leaf = After(view_, move, [&] {
      if (Settled(prover)) return true;
      if (transposes && !link && Proven(prover)) link = move;
      return false;
    });
    if (leaf) return move;
  }
  return link;
}

// The replies to `move` that the prover cannot finish at once, counted no further than `enough`.
// That is also the answer if the game can end against the prover by then.
size_t Chooser::OpenReplies(Side prover, Move move, size_t enough) {
  const auto cost_of_reply = [&]() -> size_t {
    if (Settled(prover)) return 0;
    const size_t answers = view_.MoveCount();
    if (answers == 0) return enough;
    return view_.Mover() == prover && answers <= kMaxLookaheadWidth && Finish(prover) ? 0 : 1;
  };
  return After(view_, move, [&]() -> size_t {
    const size_t replies = view_.MoveCount();
    if (replies == 0) return enough;
    if (view_.Mover() == prover) return Finish(prover) ? 0 : 1;
    if (replies > kMaxLookaheadWidth || !view_.traits().transposes) return replies;
    size_t open = 0;
    for (size_t index = 0; index < replies && open < enough; ++index) {
      open += std::min(After(view_, view_.MoveAt(index), cost_of_reply), enough - open);
    }
    return open;
  });
}

}  // namespace cutnode::proof
