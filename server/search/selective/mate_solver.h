#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "search/selective/mate.h"
#include "search/solver.h"

namespace cutnode {

// The solver of a game that ends in mate, whose end no probe can reach.
//
// Deepening gives the estimate. The bounds come from full-width tests alone, each of whether one
// side mates by a given ply.
class MateSolver final : public Solver {
 public:
  struct Setting {
    int ply;         // Of the root, which mates are counted from.
    bool selective;  // The algorithm's estimates leave moves out, and so prove nothing.
    std::optional<int> mate_limit;  // Asks only for the shortest mate within so many moves.
    bool only_mates_count = false;  // The root is a move of one that has a mate limit.
  };

  MateSolver(Owner& owner, const RootFacts& root, std::unique_ptr<Algorithm> algorithm,
             const SearchOptions& options, Setting setting)
      : Solver(owner, root, std::move(algorithm), options), setting_(setting) {
    max_depth_ = kMaxSelectiveDepth;
  }

  bool end_in_sight() const override;
  std::optional<SolvingShare> share() const override;

 private:
  void Prove() override;
  void LearnFrom(const Bracket& bracket) override;
  StopReason FinalReason() const override;

  void SeekMate();
  void LookForMate(int last_ply, uint64_t nodes);
  void TestMates();
  bool ConfirmMate();
  bool TryForcingLines(Value gamma);
  bool TestMate(Value gamma, int pass = 0);
  void LearnMates(const Bracket& full_width);

  const Setting setting_;
  int forcing_passes_ = 0;  // That have found no mate.
};

}  // namespace cutnode
