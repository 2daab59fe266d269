// Picks a prover's move: of those that keep its bound, the one that promises the smallest proof.
#pragma once

#include <cstddef>
#include <optional>

#include "games/rules_view.h"
#include "proof/adviser.h"
#include "proof/proven_nodes.h"

namespace cutnode::proof {

class Chooser {
 public:
  // The arguments must outlive this.
  Chooser(Bounds claim, RulesView& view, Adviser& adviser, Worker& worker,
          const ProvenNodes& proven)
      : claim_(claim), view_(view), adviser_(adviser), worker_(worker), proven_(proven) {}

  // For the side to move, where the view and the adviser stand. Nothing if the adviser has no such
  // move that is legal.
  std::optional<Move> Choose();

 private:
  bool Settled(Side prover) const;
  bool Proven(Side prover);
  std::optional<Move> Finish(Side prover);
  size_t OpenReplies(Side prover, Move move, size_t enough);

  Bounds claim_;
  RulesView& view_;
  Adviser& adviser_;
  Worker& worker_;
  const ProvenNodes& proven_;
};

}  // namespace cutnode::proof
