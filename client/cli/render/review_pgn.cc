// A reviewed game of chess in PGN's export format.
#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/str_replace.h"
#include "client/cli/render/chess.h"
#include "client/cli/render/marks.h"
#include "client/cli/render/review.h"

namespace cutnode::client {
namespace {

constexpr size_t kPgnColumns = 79;
// The later moves of a line were searched least.
constexpr int kMaxVariationPlies = 10;

using Reviews = std::span<const v1::ReviewResponse>;

class TagSection {
 public:
  // A tag keeps its first place.
  void Set(const std::string& name, std::string value) {
    const auto tag = std::ranges::find(tags_, name, &Tag::first);
    (tag == tags_.end() ? tags_.emplace_back(name, "") : *tag).second = std::move(value);
  }

  const std::string& result() const { return tags_[6].second; }

  std::string Text() const {
    std::string text;
    for (const auto& [name, value] : tags_) {
      text += fmt::format("[{} \"{}\"]\n", name,
                          absl::StrReplaceAll(value, {{"\\", "\\\\"}, {"\"", "\\\""}}));
    }
    return text;
  }

 private:
  using Tag = std::pair<std::string, std::string>;

  // Every game has these seven, in this order.
  std::vector<Tag> tags_ = {{"Event", "?"}, {"Site", "?"},  {"Date", "????.??.??"}, {"Round", "?"},
                            {"White", "?"}, {"Black", "?"}, {"Result", "*"}};
};

TagSection TagsOf(Reviews moves) {
  TagSection tags;
  for (const v1::PgnTag& tag : moves.front().tags()) tags.Set(tag.name(), tag.value());
  if (const v1::ReviewResponse& last = moves.back(); last.played().pv_san(0).ends_with('#')) {
    tags.Set("Result", last.player() == v1::PLAYER_MAX ? "1-0" : "0-1");
  }
  tags.Set("Annotator", "cutnode");
  for (const auto& [player, name] :
       {std::pair(v1::PLAYER_MAX, "WhiteAccuracy"), std::pair(v1::PLAYER_MIN, "BlackAccuracy")}) {
    if (const std::optional<double> accuracy = AccuracyOf(player, moves))
      tags.Set(name, fmt::format("{:.1f}", *accuracy));
  }
  return tags;
}

// Of the position after the first move of what was `found`, for White. Empty if that is mate.
template <class Found>
std::string EvalCommand(const Found& found, Turn turn) {
  const int sign = turn.white ? 1 : -1;
  if (found.mate() == 0) return fmt::format("[%eval {:.2f}]", sign * found.value() / 100.0);
  const int left = found.mate() > 0 ? found.mate() - 1 : found.mate();
  return left == 0 ? "" : fmt::format("[%eval #{}]", sign * left);
}

// Words that are not to be broken, in lines of at most kPgnColumns.
class MoveText {
 public:
  void Add(std::string_view word) {
    const bool fits = column_ + 1 + word.size() <= kPgnColumns;
    if (column_ > 0) text_ += fits ? ' ' : '\n';
    column_ = (column_ > 0 && fits ? column_ + 1 : 0) + word.size();
    text_ += word;
  }

  void AddMove(const v1::ReviewResponse& move) {
    const v1::SearchResult& best = move.result();
    const Turn turn = Turn::Of(best);
    const MarkStyle* style = StyleOf(move);
    Add(turn.Numbered(move.played().pv_san(0)));
    if (style != nullptr) Add(style->nag);
    AddComment(EvalCommand(move.played(), turn));
    if (style != nullptr && best.best_move() != move.played().move()) AddVariation(best);
  }

  const std::string& text() const { return text_; }

 private:
  void AddComment(const std::string& comment) {
    if (!comment.empty()) Add(fmt::format("{{ {} }}", comment));
  }

  void AddVariation(const v1::SearchResult& best) {
    Turn turn = Turn::Of(best);
    Add("( " + turn.Numbered(best.pv_san(0)));
    AddComment(EvalCommand(best, turn));
    for (int ply = 1; ply < std::min(best.pv_san_size(), kMaxVariationPlies); ++ply) {
      turn = turn.Next();
      Add(turn.white || ply == 1 ? turn.Numbered(best.pv_san(ply)) : best.pv_san(ply));
    }
    Add(")");
  }

  std::string text_;
  size_t column_ = 0;
};

}  // namespace

std::string ReviewAsPgn(Reviews moves) {
  const TagSection tags = TagsOf(moves);
  MoveText text;
  for (const v1::ReviewResponse& move : moves) text.AddMove(move);
  text.Add(tags.result());
  return fmt::format("{}\n{}\n\n", tags.Text(), text.text());
}

}  // namespace cutnode::client
