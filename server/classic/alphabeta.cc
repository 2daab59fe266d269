// The depth-first algorithms: fail-soft alpha-beta, and PVS.
//
// A call with alpha < beta returns a v such that
//
//   v <= alpha        =>  v = f+(n), the value of a max solution tree
//   alpha < v < beta  =>  v = f(n),  the value of a critical tree
//   beta <= v         =>  v = f-(n), the value of a min solution tree

#include <algorithm>
#include <vector>

#include "classic/inquiry.h"
#include "classic/methods.h"

namespace cutnode::classic {
namespace {

class DepthFirst {
 public:
  using Search = Value (DepthFirst::*)(Node n, Value alpha, Value beta);

  explicit DepthFirst(Inquiry& inquiry) : inquiry_(inquiry) {}

  Value AlphaBeta(Node n, Value alpha, Value beta) {
    if (const auto leaf = Visit(n, alpha, beta)) return *leaf;
    Value v = n.max() ? -kInfinity : kInfinity;
    for (size_t index = 0; alpha < beta && index < n.width(); ++index) {
      const Node c = n.Child(index);
      BackUp(c, AlphaBeta(c, alpha, beta), v, alpha, beta);
    }
    return v;
  }

  // Takes the first child to be the best, and only tests that the others are no better.
  Value Pvs(Node n, Value alpha, Value beta) {
    if (const auto leaf = Visit(n, alpha, beta)) return *leaf;
    Value v = n.max() ? -kInfinity : kInfinity;
    for (size_t index = 0; alpha < beta && index < n.width(); ++index) {
      const Node c = n.Child(index);
      BackUp(c, index == 0 ? Pvs(c, alpha, beta) : Scout(c, alpha, beta), v, alpha, beta);
    }
    return v;
  }

  void Run(Search search) {
    const Node root = inquiry_.root();
    const auto [alpha, beta] = inquiry_.window();
    const Value v = (this->*search)(root, alpha, beta);
    // The best move has been proved along the way.
    inquiry_.Prove({v > alpha ? v : -kInfinity, v < beta ? v : kInfinity}, root.move(0));
    const std::vector<Move>& reversed = lines_[root.ply()];
    if (alpha < v && v < beta) inquiry_.SetLine({reversed.rbegin(), reversed.rend()});
  }

 private:
  // Null-window search: tests "f(n) >= gamma".
  Value Nws(Node n, Value gamma) { return AlphaBeta(n, gamma - 1, gamma); }

  // A younger brother that passes the test is searched again for its value. That window reaches
  // one past the bound just found, so that a value equal to the bound comes with its line.
  Value Scout(Node c, Value alpha, Value beta) {
    const bool for_max = c.parent().max();
    const Value v = Nws(c, for_max ? alpha + 1 : beta);
    if (v <= alpha || v >= beta || c.bounds().exact()) return v;
    return for_max ? Pvs(c, v - 1, beta) : Pvs(c, alpha, v + 1);
  }

  // Takes the result of the child `c` into its parent's value and window.
  void BackUp(Node c, Value result, Value& v, Value& alpha, Value& beta) {
    if (c.parent().max()) {
      v = std::max(v, result);
      if (result <= alpha) return;
      alpha = result;
      Prefer(c, {.lower = result});
    } else {
      v = std::min(v, result);
      if (result >= beta) return;
      beta = result;
      Prefer(c, {.upper = result});
    }
  }

  // `c` is the best child so far, and proves `bound` of its parent.
  void Prefer(Node c, Bounds bound) {
    std::vector<Move>& line = lines_[c.ply() - 1];
    line.swap(lines_[c.ply()]);
    line.push_back(c.last_move());
    if (c.ply() - 1 == inquiry_.root().ply()) inquiry_.Prove(bound, c.last_move());
  }

  std::optional<Value> Visit(Node n, Value alpha, Value beta) {
    if (n.ply() >= std::ssize(lines_)) lines_.resize(n.ply() + 1);
    lines_[n.ply()].clear();
    return n.Visit(alpha, beta);
  }

  Inquiry& inquiry_;
  std::vector<std::vector<Move>> lines_;  // By ply: the best line from there, last move first.
};

}  // namespace

void AlphaBeta(Inquiry& inquiry) { DepthFirst(inquiry).Run(&DepthFirst::AlphaBeta); }

void Pvs(Inquiry& inquiry) { DepthFirst(inquiry).Run(&DepthFirst::Pvs); }

}  // namespace cutnode::classic
