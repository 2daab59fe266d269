#include "classic/serial.h"

#include <new>

#include "classic/inquiry.h"

namespace cutnode::classic {
namespace {

void UntilStopped(Worker& worker, absl::FunctionRef<void()> work) {
  try {
    work();
  } catch (const Stopped&) {
    return;  // The worker knows why.
  } catch (const std::bad_alloc&) {
    worker.Halt(StopReason::kMemory);
  }
}

}  // namespace

void Serial::Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) {
  line_.clear();
  if (bracket.settled()) return;
  Inquiry inquiry(walk_.Start(worker, bracket.depth), bracket, worker, budget_, on_probe);
  UntilStopped(worker, [&] { method_(inquiry); });
  line_ = inquiry.line();
}

std::vector<Move> Serial::Line(Worker& worker, const Bracket& bracket) {
  std::vector<Move> line = line_.empty() ? std::vector{bracket.move} : line_;
  UntilStopped(worker, [&] {
    Node node = walk_.Start(worker, bracket.depth);
    const Value value = node.max() ? bracket.bounds.lower : -bracket.bounds.lower;
    for (const Move move : line) node = node.After(move);
    while (node.width() > 0 && line.size() < bracket.max_line) {
      line.push_back(BestMove(worker, node, value));
      node = node.After(line.back());
    }
  });
  return line;
}

// Asks the same algorithm for a move that attains `value`, which is that of `node` for Max.
Move Serial::BestMove(Worker& worker, Node node, Value value) const {
  const Value wanted = node.max() ? value : -value;
  Bracket bracket{.bounds = node.max() ? node.bounds() : -node.bounds(),
                  .move = node.move(0),
                  .window = {wanted - 1, wanted}};
  const auto ignore = [](const ProbeRecord&) {};
  Inquiry inquiry(node, bracket, worker, budget_, ignore);
  if (!bracket.settled() && node.width() > 1) method_(inquiry);
  return bracket.move;
}

}  // namespace cutnode::classic
