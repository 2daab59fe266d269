// A position of any game: the virtual calls between a request and the search.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/engine.h"
#include "engine/job.h"
#include "games/family.h"
#include "games/fault.h"
#include "games/meaning.h"
#include "proof/prove.h"

namespace cutnode {

struct FollowedLine {
  std::vector<std::string> names;
  int own_moves = 0;  // Of the side that starts it.
  bool ends_game = false;
};

// Values are for the side to move, but in a description, an expected answer and a proof.
class Position {
 public:
  explicit Position(bool has_winner) : has_winner_(has_winner) {}
  virtual ~Position() = default;

  virtual absl::Status Play(const std::vector<std::string>& moves) = 0;
  virtual Description Describe() const = 0;
  virtual int PollInterval() const = 0;
  // This position must outlive the solver.
  virtual std::unique_ptr<Solver> NewSolver(const Job& job, Owner& owner) const = 0;
  // `claim` is in reported terms.
  virtual absl::StatusOr<proof::Built> Prove(Bounds claim, const proof::Budget& budget,
                                             Table::View table, Owner& owner) const = 0;
  // Null unless the game is a plugin's.
  virtual const Fault* fault() const = 0;

  bool has_winner() const { return has_winner_; }
  bool reports_for_opponent() const { return !has_winner_ && Mover() == Side::kMin; }
  virtual bool ends_in_mate() const = 0;
  virtual std::string Text() const = 0;
  virtual Side Mover() const = 0;
  virtual std::string SideName(Side side) const = 0;
  virtual const Expected& expected() const = 0;
  virtual const Warnings& warnings() const = 0;
  virtual std::span<const Move> history() const = 0;
  virtual size_t Width() const = 0;  // The number of legal moves.
  virtual Meaning MeaningOf(Value value) const = 0;
  virtual FollowedLine Follow(std::span<const Move> line) const = 0;
  // The position in which history()[index] was played.
  virtual std::unique_ptr<Position> Before(size_t index) const = 0;

  // These need an unfinished game.
  virtual std::vector<Move> Moves() const = 0;  // In search order.
  virtual absl::StatusOr<Move> ParseMove(std::string_view text) const = 0;
  // To be searched as part of this one. It has no history.
  virtual std::unique_ptr<Position> After(Move move) const = 0;

 private:
  bool has_winner_;
};

template <class G>
class PositionOf final : public Position {
 public:
  PositionOf(Setup<G> setup, bool has_winner) : Position(has_winner), setup_(std::move(setup)) {}

  absl::Status Play(const std::vector<std::string>& moves) override {
    return PlayMoves(moves, setup_);
  }

  Description Describe() const override {
    const G& game = setup_.game;
    const typename G::State& state = setup_.state;
    const auto moves = game.LegalMoves(state);
    Description description{.game = game.Name(),
                            .position = Text(),
                            .board = game.Draw(state),
                            .player = game.Mover(state),
                            .side_to_move = std::string(game.SideName(game.Mover(state))),
                            .opponent = std::string(game.SideName(Opponent(game.Mover(state)))),
                            .legal_move_count = std::ranges::size(moves),
                            .warnings = setup_.warnings,
                            .outcome = game.Outcome(state)};
    for (const Move move : moves) {
      if (description.legal_moves.size() == kMaxListedMoves) break;
      description.legal_moves.push_back(game.MoveName(state, move));
    }
    if constexpr (HasDiagram<G>) {
      description.view =
          ViewBoard(game, setup_.history.empty() ? state : setup_.start, setup_.history);
    }
    if constexpr (requires { game.IsUniform(state); }) {
      if (game.IsUniform(state)) description.uniform_depth = game.Height(state);
    }
    if constexpr (requires { game.UnclaimedDraw(state); }) {
      description.unclaimed = game.UnclaimedDraw(state);
    }
    if (description.outcome && reports_for_opponent()) description.outcome = -*description.outcome;
    return description;
  }

  int PollInterval() const override { return PollIntervalOf(setup_.game); }

  std::unique_ptr<Solver> NewSolver(const Job& job, Owner& owner) const override {
    return cutnode::NewSolver(setup_.game, setup_.state, job, owner);
  }

  absl::StatusOr<proof::Built> Prove(Bounds claim, const proof::Budget& budget, Table::View table,
                                     Owner& owner) const override {
    return proof::Prove(setup_.game, setup_.state, setup_.history, claim, budget, table, owner);
  }

  const Fault* fault() const override { return FaultOf(setup_.game); }

  bool ends_in_mate() const override { return EndsInMate<G>; }
  std::string Text() const override { return setup_.game.Text(setup_.state, setup_.history); }
  Side Mover() const override { return setup_.game.Mover(setup_.state); }
  std::string SideName(Side side) const override { return std::string(setup_.game.SideName(side)); }
  const Expected& expected() const override { return setup_.expected; }
  const Warnings& warnings() const override { return setup_.warnings; }
  std::span<const Move> history() const override { return setup_.history; }
  size_t Width() const override { return std::ranges::size(setup_.game.LegalMoves(setup_.state)); }

  Meaning MeaningOf([[maybe_unused]] Value value) const override {
    if constexpr (ExplainsValues<G>) return setup_.game.MeaningOf(setup_.state, value);
    return {};
  }

  FollowedLine Follow(std::span<const Move> line) const override {
    FollowedLine followed;
    followed.names.reserve(line.size());
    typename G::State state = setup_.state;
    for (const Move move : line) {
      followed.names.push_back(setup_.game.MoveName(state, move));
      followed.own_moves += static_cast<int>(setup_.game.Mover(state) == Mover());
      state = setup_.game.Play(state, move);
    }
    followed.ends_game = std::ranges::empty(setup_.game.LegalMoves(state));
    return followed;
  }

  std::unique_ptr<Position> Before(size_t index) const override {
    Setup<G> earlier{.game = setup_.game, .state = setup_.start, .warnings = setup_.warnings};
    for (const Move move : history().first(index)) earlier.Play(move);
    return std::make_unique<PositionOf>(std::move(earlier), has_winner());
  }

  std::vector<Move> Moves() const override {
    const auto moves = MovesInOrder(setup_.game, setup_.state);
    return {std::ranges::begin(moves), std::ranges::end(moves)};
  }
  absl::StatusOr<Move> ParseMove(std::string_view text) const override {
    return setup_.game.ParseMove(setup_.state, text);
  }

  std::unique_ptr<Position> After(Move move) const override {
    Setup<G> later{.game = setup_.game, .state = setup_.game.Play(setup_.state, move)};
    return std::make_unique<PositionOf>(std::move(later), has_winner());
  }

 private:
  Setup<G> setup_;
};

}  // namespace cutnode
