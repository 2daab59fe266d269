// What the plugin boundary costs a node: one search of the same C code, loaded or compiled in.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <span>

#include "games/plugin/game.h"
#include "games/plugin/plugin.h"
#include "search/mtd.h"
#include "search/parallel/pool.h"
#include "search/planner.h"

// Its system headers come first, so that they stay outside the namespace.
#include <cstdio>
namespace kalah {
#include <examples/kalah.c>
}  // namespace kalah

namespace cutnode::plugin {
namespace {

// Kalah as a built-in game would have it: a small state, inlined calls, and no guards.
class BuiltInKalah {
 public:
  using State = kalah::Board;

  struct Moves {
    const Move* begin() const { return list.data(); }
    const Move* end() const { return list.data() + count; }

    std::array<Move, kalah::MAX_PITS> list;
    size_t count;
  };

  explicit BuiltInKalah(const Variant& variant)
      : rules_(*static_cast<const kalah::Rules*>(variant.rules())) {}

  std::optional<Value> Outcome(const State& state) const {
    int32_t value = 0;
    if (kalah::outcome(&rules_, &state, &value) == 0) return std::nullopt;
    return state.player == 0 ? value : -value;
  }
  Moves LegalMoves(const State& state) const {
    Moves moves{};
    if (!Outcome(state)) moves.count = kalah::list_moves(&rules_, &state, moves.list.data());
    return moves;
  }
  State Play(State state, Move move) const {
    kalah::play(&rules_, &state, move);
    return state;
  }
  Side Mover(const State& state) const { return state.player == 0 ? Side::kMax : Side::kMin; }

  Key KeyOf(const State& state) const {
    std::array<uint64_t, 3> words{};
    std::memcpy(words.data(), &state, sizeof state);
    return Extend(MakeKey(words[0], words[1]), words[2]);
  }
  Key Identity() const { return {}; }
  int Height(const State& /*state*/) const { return CUTNODE_MAX_LENGTH; }
  int PollInterval() const { return 32; }

  Bounds StaticBounds(const State& state) const {
    int32_t lower = 0;
    int32_t upper = 0;
    kalah::bounds(&rules_, &state, &lower, &upper);
    return state.player == 0 ? Bounds{lower, upper} : -Bounds{lower, upper};
  }
  Moves OrderedMoves(const State& state) const {
    Moves moves{};
    moves.count = kalah::list_moves(&rules_, &state, moves.list.data());
    SortByPriority(std::span(moves.list.data(), moves.count),
                   [&](Move move) { return kalah::priority(&rules_, &state, move); });
    return moves;
  }

 private:
  kalah::Rules rules_;
};

template <class G>
void TimeSolving(benchmark::State& timer, const G& game, const typename G::State& root) {
  const std::unique_ptr<Table> table = Table::Create(size_t{16} << 20).value();
  Pool pool(1);
  const SearchOptions options{.guess = 0, .cold = true};
  const RootFacts facts = RootFacts::Of(game, root);
  const StopSignal stop;
  Findings<Move> found;
  for ([[maybe_unused]] auto _ : timer) {
    Owner owner(pool, options, stop, PollIntervalOf(game));
    auto mtd = std::make_unique<Mtd<G>>(game, root, Driver::kMtdf, options, table->NewView(true),
                                        owner.split_rule());
    found = SearchRoot(Solver(owner, facts, std::move(mtd), options), owner);
  }
  using Counter = benchmark::Counter;
  const auto nodes = static_cast<double>(found.counters.nodes);
  timer.counters = {{"value", static_cast<double>(found.value)},
                    {"nodes", nodes},
                    {"per_node", {nodes, Counter::kIsIterationInvariantRate | Counter::kInvert}}};
}

Setup<PluginGame> LoadedKalah() {
  const cutnode_game game = Adopt(LoadLibrary(CUTNODE_PLUGINS "/kalah.so").value()).value();
  return ReadPosition(Variant::Open(game, "4,3").value(), "").value();
}

void KalahLoaded(benchmark::State& timer) {
  const Setup<PluginGame> setup = LoadedKalah();
  TimeSolving(timer, setup.game, setup.state);
}

void KalahBuiltIn(benchmark::State& timer) {
  const Setup<PluginGame> setup = LoadedKalah();
  kalah::Board root;
  std::memcpy(&root, setup.state.bytes.data(), sizeof root);
  TimeSolving(timer, BuiltInKalah(setup.game.variant()), root);
}

BENCHMARK(KalahLoaded)->Unit(benchmark::kMillisecond);
BENCHMARK(KalahBuiltIn)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace cutnode::plugin
