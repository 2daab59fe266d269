// Any game behind virtual calls, so that the papers' algorithms and traced searches are compiled
// once and not once a game.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "search/algorithm.h"
#include "search/mtd.h"

namespace cutnode::classic {

// One line of play from a root. A position is named by its ply, and the calls mean what they do
// in search/game.h. For one thread.
class GameView {
 public:
  virtual ~GameView() = default;

  // Replaces the position at `ply` + 1.
  virtual void Play(int ply, Move move) = 0;

  virtual Side Mover(int ply) const = 0;
  virtual std::optional<Value> Outcome(int ply) const = 0;
  // The number of moves, which is 0 when the game is over.
  virtual size_t Width(int ply) = 0;
  // In search order. Width must have been asked.
  virtual Move MoveAt(int ply, size_t index) const = 0;
  virtual std::string MoveName(int ply, Move move) const = 0;
  virtual Bounds StaticBounds(int ply) const = 0;
  virtual Value Estimate(int ply) const = 0;
  virtual Key KeyOf(int ply) const = 0;
  virtual int Height(int ply) const = 0;
  // The game's own MTD search of the root, which makes no virtual calls.
  virtual std::unique_ptr<Algorithm> MakeMtd(Driver driver, const SearchOptions& options,
                                             Table::View table, SplitRule split_rule) const = 0;
};

template <Game G>
class GameViewOf final : public GameView {
 public:
  using State = typename G::State;

  // `game` must outlive this.
  GameViewOf(const G& game, const State& root) : game_(game) { line_.emplace_back(Slot{root}); }

  void Play(int ply, Move move) override {
    if (ply + 1 == std::ssize(line_)) line_.emplace_back();
    line_[ply + 1].emplace(game_.Play(at(ply), move));
  }

  Side Mover(int ply) const override { return game_.Mover(at(ply)); }
  std::optional<Value> Outcome(int ply) const override { return game_.Outcome(at(ply)); }

  size_t Width(int ply) override {
    if (std::ranges::empty(game_.LegalMoves(at(ply)))) return 0;
    return line_[ply]->children.emplace(game_, at(ply)).size();
  }
  Move MoveAt(int ply, size_t index) const override { return line_[ply]->children->move(index); }

  std::string MoveName([[maybe_unused]] int ply, Move move) const override {
    if constexpr (requires { game_.MoveName(at(ply), move); }) {
      return game_.MoveName(at(ply), move);
    } else {
      return std::to_string(move);
    }
  }

  Bounds StaticBounds(int ply) const override { return game_.StaticBounds(at(ply)); }
  Value Estimate(int ply) const override { return cutnode::Estimate(game_, at(ply)); }
  Key KeyOf(int ply) const override { return game_.KeyOf(at(ply)); }
  int Height(int ply) const override { return game_.Height(at(ply)); }
  std::unique_ptr<Algorithm> MakeMtd(Driver driver, const SearchOptions& options, Table::View table,
                                     SplitRule split_rule) const override {
    return std::make_unique<Mtd<G>>(game_, at(0), driver, options, table, split_rule);
  }

 private:
  struct Slot {
    explicit Slot(const State& position) : state(position) {}

    State state;
    std::optional<AllChildren<G>> children;
  };

  const State& at(int ply) const { return line_[ply]->state; }

  const G& game_;
  std::deque<std::optional<Slot>> line_;  // A state keeps its address while it is on the line.
};

}  // namespace cutnode::classic
