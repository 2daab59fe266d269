#include "classic/inquiry.h"

#include <algorithm>
#include <chrono>
#include <utility>

namespace cutnode::classic {

Inquiry::Inquiry(Node root, Bracket& bracket, Worker& worker, TreeBudget& budget,
                 Algorithm::OnProbe on_probe)
    : root_(root),
      max_(root.max()),
      bracket_(bracket),
      worker_(worker),
      budget_(budget),
      on_probe_(on_probe),
      nodes_(worker.counters().nodes) {}

Window Inquiry::window() const {
  const Bounds known = ForMax(bracket_.bounds);
  return {std::max(asked().lower, known.lower - 1), std::min(asked().upper, known.upper + 1)};
}

Bounds Inquiry::gammas() const {
  const Bounds open = asked() & ForMax(bracket_.bounds);
  return {open.lower + 1, open.upper};
}

void Inquiry::Prove(Bounds bounds, Move move) {
  const Bounds for_mover = ForMax(bounds);  // Its own inverse.
  if (for_mover.lower > bracket_.bounds.lower) bracket_.move = move;
  bracket_.bounds = bracket_.bounds & for_mover;
}

void Inquiry::Probed(Value gamma, Value value, Move move) {
  Bounds bounds;
  bounds.Learn(gamma, value);
  Prove(bounds, move);
  const Clock::time_point now = Clock::now();
  const uint64_t nodes = worker_.counters().nodes;
  on_probe_({.gamma = max_ ? gamma : 1 - gamma,
             .value = ForMax(value),
             .nodes = nodes - std::exchange(nodes_, nodes),
             .seconds = std::chrono::duration<double>(now - std::exchange(start_, now)).count(),
             .depth = std::max(bracket_.depth, 0)});
}

void Inquiry::SetLine(std::vector<Move> line) {
  if (!bracket_.bounds.exact() || line.empty()) return;
  bracket_.move = line.front();
  line_ = std::move(line);
}

}  // namespace cutnode::classic
