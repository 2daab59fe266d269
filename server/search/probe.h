// MT, the memory-enhanced test: one fail-soft probe of "value >= gamma", for any game.
//
// A probe is immutable, and any number of workers may be inside it. Its TestRoot tests an
// unfinished game, tries `first` first, and names the move that passes.
#pragma once

#include <type_traits>

#include "search/plain_probe.h"
#include "search/sifted_probe.h"
#include "search/tactics.h"

namespace cutnode {

template <Game G, Reach kReach>
struct ProbeFor : std::type_identity<PlainProbe<G, kReach>> {};

template <Expands G>
struct ProbeFor<G, Reach::kEnd> : std::type_identity<SiftedProbe<G>> {};

template <Tactical G>
struct ProbeFor<G, Reach::kEnd> : std::type_identity<MateProbe<G>> {};

template <Game G, Reach kReach>
using Probe = typename ProbeFor<G, kReach>::type;

}  // namespace cutnode
