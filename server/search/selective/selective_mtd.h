// MTD(f) for a game that ends in mate: selective probes to a horizon, and mate probes to the end.
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "search/mtd.h"
#include "search/selective/mate_probe.h"
#include "search/selective/selective_probe.h"

namespace cutnode {

// Steps in the way of aspiration windows, and stops when the estimate is known nearly enough.
class SelectiveSchedule final : public GammaSchedule {
 public:
  SelectiveSchedule() : GammaSchedule(Driver::kMtdf) {}

  bool CloseEnough(const Bracket& bracket) const override;

 private:
  Value Choose(const Bracket& bracket, Bounds useful) const override;
};

template <class G>
class SelectiveMtd final : public MtdLoop {
  static_assert(Tactical<G>);

 public:
  using State = typename G::State;

  // `game` must outlive this. With no `experience` to share, it gathers its own.
  SelectiveMtd(const G& game, const State& root, const SearchOptions& options, Table::View table,
               SplitRule split_rule, std::shared_ptr<Experience> experience, bool tablebases)
      : MtdLoop(Driver::kMtdf, options.parallel_probes, {}),
        root_(root),
        experience_(experience ? std::move(experience) : std::make_shared<Experience>()),
        exact_(game, root, Driver::kMtdf, options, table, split_rule),
        selective_(game, table, split_rule, *experience_, tablebases) {
    if (tablebases && !game.Outcome(root)) tablebase_ = game.TablebasePlay(root);
  }

  // If a tablebase has the root, this is the estimate at every depth.
  const std::optional<TablebaseLine>& tablebase() const { return tablebase_; }

  void Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) override {
    if (bracket.depth == kToTheEnd) return exact_.Narrow(worker, bracket, on_probe);
    if (tablebase_) {
      bracket.bounds = Bounds::Exactly(tablebase_->value);
      bracket.first = bracket.move = tablebase_->moves.front();
      return;
    }
    SelectiveSchedule schedule;
    Convert(bracket, AsDelayedMate);
    Drive(worker, bracket, schedule, on_probe);
    Convert(bracket, AsTablebaseWin);
  }

  std::vector<Move> Line(Worker& worker, const Bracket& bracket) override {
    if (bracket.depth == kToTheEnd) return exact_.Line(worker, bracket);
    return tablebase_ ? tablebase_->moves : selective_.Line(worker, root_, bracket.move);
  }

 private:
  static void Convert(Bracket& bracket, Value (*convert)(Value)) {
    for (Value* value : {&bracket.bounds.lower, &bracket.bounds.upper, &bracket.guess,
                         &bracket.window.low, &bracket.window.high}) {
      *value = convert(*value);
    }
  }

  RootAnswer TestRoot(Worker& worker, Test test, std::optional<Move> first) const override {
    return selective_.TestRoot(worker, root_, test, first);
  }

  State root_;
  std::shared_ptr<Experience> experience_;
  Mtd<G> exact_;
  SelectiveProbe<G> selective_;
  std::optional<TablebaseLine> tablebase_;
};

}  // namespace cutnode
