#include "client/book/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <random>
#include <utility>

#include "client/book/solving.h"
#include "client/text/display.h"

namespace cutnode::client {
namespace {

std::string RangeText(book::Range range) {
  if (range.exact()) return std::to_string(range.lower);
  if (range.upper >= INT32_MAX) return fmt::format("at least {}", range.lower);
  return fmt::format("from {} to {}", range.lower, range.upper);
}

bool Contradict(book::Range one, book::Range other) {
  return one.upper < other.lower || other.upper < one.lower;
}

class Auditor {
 public:
  using Id = BookGraph::Id;

  Auditor(const BookWorkshop& workshop, const book::File& file, BookGraph graph)
      : workshop_(workshop), file_(file), graph_(std::move(graph)) {}

  absl::StatusOr<BookAudit> Run(size_t sample, uint64_t seed, v1::SearchOptions options) && {
    if (absl::Status status = Walk(); !status.ok()) return status;
    std::vector<Id> unsupported;
    size_t reached = 0;
    for (Id id = 0; id < graph_.size(); ++id) {
      const std::optional<book::Range>& entry = entries_[id];
      if (graph_[id].ply <= file_.header().plies && !(entry && entry->exact())) {
        Note(graph_.NameOf(id) + " has no exact value, though the header says so");
      }
      if (!entry) continue;
      ++reached;
      if (!FollowsFromChildren(id)) unsupported.push_back(id);
    }
    if (reached < file_.size()) {
      Note(FormatCount(file_.size() - reached, "key") + " cannot be reached from the book's root");
    }

    std::vector<Id> drawn;
    std::ranges::sample(unsupported, std::back_inserter(drawn), static_cast<ptrdiff_t>(sample),
                        std::mt19937_64(seed));
    options.set_cold(true);
    absl::Status status =
        SolveEach(workshop_, graph_, drawn, options, [&](Id id, book::Range found, uint64_t) {
          ++audit_.sampled;
          audit_.unsolved += static_cast<size_t>(!found.exact());
          Compare(id, found, "a fresh solve gives");
          return absl::OkStatus();
        });
    if (!status.ok()) return status;
    return std::move(audit_);
  }

 private:
  // Expands every entry that may have children in the book, one ply at a time.
  absl::Status Walk() {
    while (entries_.size() < graph_.size()) {
      std::vector<Id> level;
      for (auto id = static_cast<Id>(entries_.size()); id < graph_.size(); ++id) {
        entries_.push_back(file_.Find(graph_[id].key));
        if (entries_[id] && graph_[id].ply < file_.header().max_plies) level.push_back(id);
      }
      if (absl::Status status = graph_.Expand(workshop_, level); !status.ok()) return status;
    }
    return absl::OkStatus();
  }

  bool FollowsFromChildren(Id id) {
    book::Range best{-book::Range::kWidest, -book::Range::kWidest};
    for (const BookGraph::Edge& edge : graph_[id].edges) {
      const book::Range child = edge.outcome ? book::Range{*edge.outcome, *edge.outcome}
                                             : entries_[edge.child].value_or(book::Range{});
      const auto [lower, upper] =
          std::minmax({edge.ForMover(child.lower), edge.ForMover(child.upper)});
      best = {std::max(best.lower, lower), std::max(best.upper, upper)};
    }
    if (graph_[id].edges.empty() || best == book::Range{}) return false;
    ++audit_.parents;
    Compare(id, best, "its moves give");
    return best.lower >= entries_[id]->lower && best.upper <= entries_[id]->upper;
  }

  void Compare(Id id, book::Range found, std::string_view source) {
    if (!Contradict(*entries_[id], found)) return;
    Note(fmt::format("{} is {} for the side to move, but {} {}", graph_.NameOf(id),
                     RangeText(*entries_[id]), source, RangeText(found)));
  }

  void Note(std::string flaw) {
    if (++audit_.flaw_count <= BookAudit::kMaxListedFlaws) audit_.flaws.push_back(std::move(flaw));
  }

  const BookWorkshop& workshop_;
  const book::File& file_;
  BookGraph graph_;
  std::vector<std::optional<book::Range>> entries_;  // By position.
  BookAudit audit_;
};

}  // namespace

absl::StatusOr<BookAudit> CheckBook(const BookWorkshop& workshop, const book::File& file,
                                    size_t sample, uint64_t seed, v1::SearchOptions options) {
  v1::Position root;
  root.set_game(file.header().game);
  root.set_text(file.header().position);
  absl::StatusOr<BookGraph> graph = BookGraph::Open(workshop, root);
  if (!graph.ok()) return graph.status();
  return Auditor(workshop, file, *std::move(graph)).Run(sample, seed, std::move(options));
}

}  // namespace cutnode::client
