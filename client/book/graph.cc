#include "client/book/graph.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <thread>
#include <utility>

#include "client/text/display.h"

namespace cutnode::client {
namespace {

constexpr int kCallsAtOnce = 4;  // Hides the time of the round trips.
constexpr size_t kPositionsPerReport = 4096;

absl::StatusOr<v1::DescribePositionResponse> KeysOf(const BookWorkshop& workshop,
                                                    v1::Position position) {
  v1::DescribePositionRequest request;
  *request.mutable_position() = std::move(position);
  request.set_book_keys(true);
  auto response = workshop.client.Describe(request, workshop.call);
  if (!response.ok() || response->has_book_keys()) return response;
  return absl::UnimplementedError("this server is too old to know books");
}

}  // namespace

absl::Status BookWorkshop::InParallel(size_t count, int threads,
                                      absl::FunctionRef<absl::Status(size_t)> work) {
  std::atomic<size_t> next = 0;
  std::vector<absl::Status> ends(threads);
  std::vector<std::jthread> workers;
  workers.reserve(threads);
  for (absl::Status& end : ends) {
    workers.emplace_back([&] {
      for (size_t index = 0; end.ok() && (index = next++) < count;) end = work(index);
      if (!end.ok()) next = count;
    });
  }
  workers.clear();
  const auto failed = std::ranges::find(ends, false, &absl::Status::ok);
  return failed == ends.end() ? absl::OkStatus() : *failed;
}

absl::StatusOr<BookGraph> BookGraph::Open(const BookWorkshop& workshop, const v1::Position& root) {
  const absl::StatusOr<v1::DescribePositionResponse> described = KeysOf(workshop, root);
  if (!described.ok()) return described.status();

  BookGraph graph;
  graph.root_.set_game(described->game());
  graph.root_.set_text(described->position());
  graph.values_for_max_ = described->book_keys().results_for_max();
  graph.nodes_.push_back({.key = described->book_keys().key()});
  graph.negated_.push_back(graph.values_for_max_ && described->player() == v1::PLAYER_MIN);
  graph.ids_.emplace(graph.nodes_.front().key, kRoot);
  return graph;
}

v1::Position BookGraph::PositionOf(Id id) const {
  v1::Position position = root_;
  for (; id != kRoot; id = nodes_[id].parent) position.add_moves(nodes_[id].move);
  std::reverse(position.mutable_moves()->pointer_begin(), position.mutable_moves()->pointer_end());
  return position;
}

std::string BookGraph::NameOf(Id id) const {
  if (id == kRoot) return "the book's root";
  const v1::Position position = PositionOf(id);
  return fmt::format("the position after {}", fmt::join(position.moves(), " "));
}

// The answers are linked in the order of `ids`, so that the same build makes the same graph.
absl::Status BookGraph::Expand(const BookWorkshop& workshop, std::span<const Id> ids) {
  std::vector<Id> fresh(ids.begin(), ids.end());
  std::erase_if(fresh, [&](Id id) { return !nodes_[id].edges.empty(); });
  for (size_t begin = 0; begin < fresh.size(); begin += kPositionsPerReport) {
    std::vector<v1::BookKeys> keys(std::min(kPositionsPerReport, fresh.size() - begin));
    absl::Status status = BookWorkshop::InParallel(keys.size(), kCallsAtOnce, [&](size_t index) {
      auto described = KeysOf(workshop, PositionOf(fresh[begin + index]));
      if (described.ok()) keys[index] = std::move(*described->mutable_book_keys());
      return described.status();
    });
    if (!status.ok()) return status;
    for (size_t index = 0; index < keys.size(); ++index) Link(fresh[begin + index], keys[index]);
    if (size() > kMaxPositions) {
      return absl::InvalidArgumentError(fmt::format("a book has at most {}; ask for fewer plies",
                                                    FormatCount(kMaxPositions, "position")));
    }
    workshop.on_progress("listing: " + FormatCount(size(), "position"));
  }
  return absl::OkStatus();
}

void BookGraph::Link(Id id, const v1::BookKeys& keys) {
  std::vector<Edge> edges;
  edges.reserve(keys.successors_size());
  for (const v1::Successor& successor : keys.successors()) {
    Edge& edge = edges.emplace_back(Edge{kRoot, successor.same_side()});
    if (successor.has_outcome()) {
      edge.outcome = successor.outcome();
      continue;
    }
    const auto [entry, is_new] = ids_.try_emplace(successor.key(), static_cast<Id>(size()));
    edge.child = entry->second;
    if (!is_new) continue;
    nodes_.push_back({successor.key(), id, successor.move(), nodes_[id].ply + 1});
    negated_.push_back(values_for_max_ && negated_[id] == successor.same_side());
  }
  nodes_[id].edges = std::move(edges);
}

std::vector<BookGraph::Id> BookGraph::ChildrenFirst() const {
  std::vector<Id> order;
  std::vector<bool> seen(size());
  seen[kRoot] = true;
  for (std::vector<std::pair<Id, size_t>> path = {{kRoot, 0}}; !path.empty();) {
    auto& [id, next] = path.back();
    if (next == nodes_[id].edges.size()) {
      order.push_back(id);
      path.pop_back();
    } else if (const Edge& edge = nodes_[id].edges[next++]; !edge.outcome && !seen[edge.child]) {
      seen[edge.child] = true;
      path.emplace_back(edge.child, 0);
    }
  }
  return order;
}

}  // namespace cutnode::client
