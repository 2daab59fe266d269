#include "client/book/build.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "client/book/journal.h"
#include "client/book/solving.h"
#include "common/output_file.h"

namespace cutnode::client {
namespace {

using Id = BookGraph::Id;

// The deeper positions are chosen in about so many rounds, each from what the last has shown.
constexpr size_t kRounds = 4;
// A search asks the book at every node down to its deepest entry, so a few stragglers would cost
// more than they save.
constexpr uint32_t kMaxDeeperPlies = 4;

// How often a strong player, at that ply, plays any move rather than a best one. Players vary their
// first moves at will, and later err about once in ten.
double ChanceOfAnyMove(uint32_t ply) { return 1 / (1 + ply * ply / 9.0); }

class Builder {
 public:
  Builder(const BookWorkshop& workshop, const BookPlan& plan, BookGraph graph)
      : workshop_(workshop),
        plan_(plan),
        graph_(std::move(graph)),
        header_{graph_.root().game(), graph_.root().text(), plan.plies, plan.plies} {}

  absl::StatusOr<BuiltBook> Run() && {
    if (absl::Status status = ReadOldBook(); !status.ok()) return status;
    if (absl::Status status = CheckWritable(plan_.path); !status.ok()) return status;
    auto journal = Journal::Open(JournalPath(plan_.path), graph_.root(), records_);
    if (!journal.ok()) return journal.status();
    journal_ = *std::move(journal);

    absl::Status status = ListAll();
    if (status.ok()) status = SolveFrontier();
    for (const size_t goal = graph_.size() + plan_.deeper; status.ok() && graph_.size() < goal;) {
      const size_t round = std::min(goal - graph_.size(), plan_.deeper / kRounds + 1);
      const std::vector<Id> chosen = ChooseDeeper(round);
      if (chosen.empty()) break;
      status = graph_.Expand(workshop_, chosen);
      if (status.ok()) status = SolveFrontier();
    }
    if (!status.ok()) return status;
    return WriteBook();
  }

 private:
  // What it holds stays, and is not solved again.
  absl::Status ReadOldBook() {
    if (std::error_code error; !std::filesystem::exists(plan_.path, error)) return absl::OkStatus();
    const auto refused = [&](std::string_view why) {
      return absl::InvalidArgumentError(
          fmt::format("{}: {}; remove it, or choose another --out", plan_.path, why));
    };
    const absl::StatusOr<std::string> bytes = book::ReadBytes(plan_.path);
    if (bytes.ok() && bytes->empty()) return absl::OkStatus();
    const absl::StatusOr<book::File> old = bytes.ok() ? book::File::Open(*bytes) : bytes.status();
    if (!old.ok()) return refused(std::string(old.status().message()));
    if (old->header().game != header_.game || old->header().position != header_.position ||
        !old->Find(graph_[BookGraph::kRoot].key)) {
      return refused("it is a book of another game or position");
    }
    header_.plies = std::max(header_.plies, old->header().plies);
    header_.max_plies = std::max(header_.max_plies, old->header().max_plies);
    old->ForEach([&](const std::string& key, book::Range range) {
      entries_.emplace_hint(entries_.end(), key, range);
      if (range.exact()) records_[key].value = range.lower;
    });
    return absl::OkStatus();
  }

  absl::Status ListAll() {
    for (size_t ply = 0, begin = 0; ply < plan_.plies && begin < graph_.size(); ++ply) {
      std::vector<Id> level(graph_.size() - begin);
      std::iota(level.begin(), level.end(), static_cast<Id>(begin));
      begin = graph_.size();
      if (absl::Status status = graph_.Expand(workshop_, level); !status.ok()) return status;
    }
    return absl::OkStatus();
  }

  // Gives every position its value.
  absl::Status SolveFrontier() {
    for (Id begin = 0; begin < graph_.size();) {
      std::vector<Id> unsolved;
      for (Id id = begin; id < graph_.size(); ++id) {
        if (graph_[id].edges.empty() && !records_.contains(graph_[id].key)) unsolved.push_back(id);
      }
      absl::Status status =
          SolveEach(workshop_, graph_, unsolved, plan_.options,
                    [&](Id id, book::Range range, uint64_t nodes) {
                      const Journal::Record record{
                          range.exact() ? std::optional(range.lower) : std::nullopt, nodes};
                      records_[graph_[id].key] = record;
                      solved_ += static_cast<size_t>(range.exact());
                      return journal_->Append(graph_[id].key, record);
                    });
      if (!status.ok()) return status;
      std::vector<Id> too_long;
      for (; begin < graph_.size(); ++begin) {
        if (graph_[begin].edges.empty() && !RecordOf(begin).value) too_long.push_back(begin);
      }
      if (status = graph_.Expand(workshop_, too_long); !status.ok()) return status;
    }
    return BackUp();
  }

  absl::Status BackUp() {
    values_.resize(graph_.size());
    for (const Id id : graph_.ChildrenFirst()) {
      const std::optional<int64_t> solved = RecordOf(id).value;
      values_[id] = graph_[id].edges.empty() ? *solved : -book::Range::kWidest;
      for (const BookGraph::Edge& edge : graph_[id].edges) {
        values_[id] = std::max(values_[id], ValueOf(edge));
      }
      if (solved && solved != values_[id]) {
        return absl::InternalError(
            fmt::format("{} was solved as {}, but its best move as {}; no book is written",
                        graph_.NameOf(id), *solved, values_[id]));
      }
    }
    return absl::OkStatus();
  }

  // Solved positions whose moves would add about `count` more. In turn it takes the costliest,
  // which bounds the worst wait, and the likeliest in strong play, which lowers the usual one.
  std::vector<Id> ChooseDeeper(size_t count) const {
    const std::vector<double> chances = ChancesInStrongPlay();
    std::vector<std::pair<uint64_t, Id>> by_cost;
    std::vector<std::pair<double, Id>> by_chance;
    size_t expanded = 0;
    size_t moves = 0;
    for (Id id = 0; id < graph_.size(); ++id) {
      moves += graph_[id].edges.size();
      if (!graph_[id].edges.empty()) {
        ++expanded;
      } else if (graph_[id].ply < plan_.plies + kMaxDeeperPlies) {
        by_cost.emplace_back(RecordOf(id).nodes, id);
        by_chance.emplace_back(chances[id], id);
      }
    }
    const size_t wanted = moves == 0 ? 1 : count * expanded / moves + 1;
    std::ranges::sort(by_cost, std::greater());
    std::ranges::sort(by_chance, std::greater());
    std::vector<Id> chosen;
    for (size_t rank = 0; rank < by_cost.size() && chosen.size() < wanted; ++rank) {
      chosen.insert(chosen.end(), {by_cost[rank].second, by_chance[rank].second});
    }
    std::ranges::sort(chosen);
    chosen.erase(std::ranges::unique(chosen).begin(), chosen.end());
    return chosen;
  }

  // How likely a game is to pass through each position.
  std::vector<double> ChancesInStrongPlay() const {
    std::vector<double> chances(graph_.size());
    chances[BookGraph::kRoot] = 1;
    std::vector<Id> order = graph_.ChildrenFirst();
    std::ranges::reverse(order);
    for (const Id id : order) {
      const std::vector<BookGraph::Edge>& edges = graph_[id].edges;
      const auto is_best = [&](const BookGraph::Edge& edge) {
        return ValueOf(edge) == values_[id];
      };
      const auto best = static_cast<double>(std::ranges::count_if(edges, is_best));
      const double any = ChanceOfAnyMove(graph_[id].ply);
      for (const BookGraph::Edge& edge : edges) {
        if (edge.outcome) continue;
        const double share = any / edges.size() + (is_best(edge) ? (1 - any) / best : 0);
        chances[edge.child] += chances[id] * share;
      }
    }
    return chances;
  }

  absl::StatusOr<BuiltBook> WriteBook() {
    for (Id id = 0; id < graph_.size(); ++id) {
      entries_[graph_[id].key] = {values_[id], values_[id]};
      header_.max_plies = std::max(header_.max_plies, graph_[id].ply);
    }
    const std::string file = book::Write(header_, entries_);
    if (file.size() > book::kMaxFileBytes) {
      return absl::InvalidArgumentError("a book has at most 1 GiB; ask for fewer plies");
    }
    if (absl::Status status = WriteFile(plan_.path, file); !status.ok()) return status;
    journal_->Remove();
    return BuiltBook{entries_.size(), file.size(), solved_};
  }

  Journal::Record RecordOf(Id id) const {
    const auto found = records_.find(graph_[id].key);
    return found == records_.end() ? Journal::Record{} : found->second;
  }
  int64_t ValueOf(const BookGraph::Edge& edge) const {
    return edge.ForMover(edge.outcome ? *edge.outcome : values_[edge.child]);
  }

  const BookWorkshop& workshop_;
  const BookPlan& plan_;
  BookGraph graph_;
  book::Header header_;
  std::map<std::string, book::Range> entries_;
  std::unique_ptr<Journal> journal_;
  Journal::Records records_;
  std::vector<int64_t> values_;  // By position, for its side to move.
  size_t solved_ = 0;
};

}  // namespace

std::string JournalPath(const std::string& book_path) { return book_path + ".partial"; }

absl::StatusOr<BuiltBook> BuildBook(const BookWorkshop& workshop, const BookPlan& plan) {
  absl::StatusOr<BookGraph> graph = BookGraph::Open(workshop, plan.root);
  if (!graph.ok()) return graph.status();
  return Builder(workshop, plan, *std::move(graph)).Run();
}

}  // namespace cutnode::client
