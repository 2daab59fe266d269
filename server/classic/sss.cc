// Stockman's SSS*: best-first search with an OPEN list and six operators.
//
// The entries are the leaves of a partial max solution tree, so the merit of the first is an upper
// bound on the root. Where a side moves twice, the operators go by the node's own player (5 and 6)
// or its parent's (1 to 3), which is Stockman's rule when the sides alternate.

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory_resource>
#include <set>
#include <utility>
#include <vector>

#include "classic/inquiry.h"
#include "classic/methods.h"
#include "classic/trace/recorder.h"

namespace cutnode::classic {
namespace {

// A node: the index of each child on the way from the root.
using Path = std::pmr::vector<uint32_t>;

enum class Status : bool { kLive, kSolved };

struct Standing {
  Status status;
  Value merit;
  bool critical = false;  // The merit is this node's own, and not handed on.
};

using OpenEntry = std::pair<const Path, Standing>;

class OpenList {
 public:
  explicit OpenList(std::pmr::memory_resource* memory) : by_place_(memory), by_merit_(memory) {}

  void Push(const Path& path, Standing standing) {
    by_merit_.insert(&*by_place_.emplace(path, standing).first);
  }

  const OpenEntry& front() const { return **by_merit_.begin(); }
  void PopFront() { Erase(by_place_.find(front().first)); }

  // Removes one entry below `path`, if there is any.
  bool PurgeOne(const Path& path) {
    const auto next = by_place_.upper_bound(path);
    if (next == by_place_.end()) return false;
    if (std::ranges::mismatch(path, next->first).in1 != path.end()) return false;
    Erase(next);
    return true;
  }

 private:
  // Ties go to the leftmost node, or the leaves would not be those of MT-SSS.
  struct BestFirst {
    bool operator()(const OpenEntry* a, const OpenEntry* b) const {
      if (a->second.merit != b->second.merit) return a->second.merit > b->second.merit;
      return a->first < b->first;
    }
  };

  void Erase(std::pmr::map<Path, Standing>::iterator entry) {
    by_merit_.erase(&*entry);
    by_place_.erase(entry);
  }

  std::pmr::map<Path, Standing> by_place_;  // From left to right.
  std::pmr::set<const OpenEntry*, BestFirst> by_merit_;
};

class Stockman {
 public:
  explicit Stockman(Inquiry& inquiry) : inquiry_(inquiry), memory_(inquiry.budget()) {}

  // Each fall of the first merit ends a pass, which is one probe of MT-SSS.
  void Run() {
    const Node root = inquiry_.root();
    Value gamma = inquiry_.gammas().upper;
    open_.Push({}, {Status::kLive, gamma});
    Path critical;
    for (Move last = 0;;) {
      Path path(open_.front().first);
      const Standing first = open_.front().second;
      if (!path.empty()) last = root.move(path.front());
      if (first.critical) critical = path;
      if (first.merit < gamma) {
        inquiry_.Probed(std::exchange(gamma, first.merit), first.merit, last);
        if (inquiry_.settled()) return;
      }
      if (first.status == Status::kSolved && path.empty()) {
        inquiry_.Probed(gamma, gamma, last);
        return inquiry_.SetLine(MovesOf(critical));
      }
      open_.PopFront();
      const Node n = Follow(path);
      const int applied = first.status == Status::kLive ? Develop(n, path, first.merit)
                                                        : Resolve(n, path, first.merit);
      if (Recorder* recorder = n.walk().recorder()) recorder->Operator(applied, n, first.merit);
    }
  }

 private:
  // About what an insertion or a removal costs.
  static constexpr size_t kStepsPerEntry = 32;

  // The operators on a live node. Returns the number of the one applied.
  int Develop(Node n, Path& path, Value merit) {
    if (const auto v = n.Visit(merit - 1, merit)) {
      // An inner node that its static bound has put below the merit waits for its turn again.
      const Status status = *v >= merit || n.bounds().exact() ? Status::kSolved : Status::kLive;
      open_.Push(path, {status, std::min(merit, *v), *v < merit});
      return 4;
    }
    const size_t children = n.max() ? n.width() : 1;
    for (path.push_back(0); path.back() < children; ++path.back()) {
      n.walk().Spend(kStepsPerEntry);
      open_.Push(path, {Status::kLive, merit});
    }
    return n.max() ? 6 : 5;
  }

  // The operators on a solved node.
  int Resolve(Node n, Path& path, Value merit) {
    const Node parent = n.parent();
    if (!parent.max() && ++path.back() < parent.width()) {
      open_.Push(path, {Status::kLive, merit});
      return 2;
    }
    path.pop_back();
    while (parent.max() && open_.PurgeOne(path)) n.walk().Spend(kStepsPerEntry);
    open_.Push(path, {Status::kSolved, merit});
    return parent.max() ? 1 : 3;
  }

  Node Follow(const Path& path) const {
    Node n = inquiry_.root();
    for (const uint32_t index : path) n = n.Child(index);
    return n;
  }

  std::vector<Move> MovesOf(const Path& path) const {
    std::vector<Move> moves;
    Node n = inquiry_.root();
    for (const uint32_t index : path) {
      n = n.Child(index);
      moves.push_back(n.last_move());
    }
    return moves;
  }

  Inquiry& inquiry_;
  TreeMemory memory_;
  OpenList& open_ = memory_.Make<OpenList>(&memory_);
};

}  // namespace

void Sss(Inquiry& inquiry) { Stockman(inquiry).Run(); }

}  // namespace cutnode::classic
