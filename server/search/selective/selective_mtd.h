// MTD(f) for a game that ends in mate: selective probes to a horizon, and mate probes to the end.
#pragma once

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

template <Tactical G>
class SelectiveMtd final : public Mtd<G, SelectiveProbe<G>> {
 public:
  using Base = Mtd<G, SelectiveProbe<G>>;
  using Base::Base;

  void Narrow(Worker& worker, Bracket& bracket, Algorithm::OnProbe on_probe) override {
    if (bracket.depth == kToTheEnd) return Base::Narrow(worker, bracket, on_probe);
    SelectiveSchedule schedule;
    this->Drive(worker, bracket, schedule, on_probe);
  }
};

}  // namespace cutnode
