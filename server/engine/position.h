// A position of any game: the virtual calls between a request and the search.
#pragma once

#include <algorithm>
#include <cassert>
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
#include "search/book.h"

namespace cutnode {

struct FollowedLine {
  std::vector<std::string> names;
  std::vector<std::string> san;  // In chess.
  int own_moves = 0;             // Of the side that starts it.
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
                                             const Job& job, Owner& owner) const = 0;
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
  virtual size_t Width() const = 0;  // The number of legal moves.
  virtual Meaning MeaningOf(Value value) const = 0;
  virtual FollowedLine Follow(std::span<const Move> line) const = 0;
  // The moves that led to the position as it was read.
  virtual size_t GameLength() const = 0;
  // Goes back to where the move with that index was played, and returns the move. Only the first
  // call replays the game. No later call may have a greater index. Where the players went on past a
  // draw that either could have claimed, the position forgets the past that made the draw.
  virtual Move Rewind(size_t index) = 0;

  // These are for chess, and give nothing in other games.
  virtual int MoveNumber() const = 0;
  virtual PgnTags Tags() const = 0;
  virtual bool InTablebase() const = 0;
  // Leaves out the moves that were not counted when the worker was stopped.
  virtual std::vector<PerftCount> Perft(int depth, Worker& worker) const = 0;

  // Names the game and its board among books. Empty if the game can have none.
  virtual std::string BookShelf() const = 0;
  virtual absl::StatusOr<BookKeys> KeysForBook() const = 0;
  virtual int Length() const = 0;

  // These need an unfinished game.
  virtual std::vector<Move> Moves() const = 0;  // In search order.
  virtual absl::StatusOr<Move> ParseMove(std::string_view text) const = 0;
  // To be searched as part of this one. It has no history.
  virtual std::unique_ptr<Position> After(Move move) const = 0;

 private:
  bool has_winner_;
};

absl::Status NoBooksError(bool path_dependent);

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
                            .outcome = game.Outcome(state),
                            .move_number = MoveNumber()};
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

  absl::StatusOr<proof::Built> Prove(Bounds claim, const proof::Budget& budget, const Job& job,
                                     Owner& owner) const override {
    return proof::Prove(setup_.game, setup_.state, setup_.history, claim, budget, job.view,
                        job.options.book, owner);
  }

  const Fault* fault() const override { return FaultOf(setup_.game); }

  bool ends_in_mate() const override { return EndsInMate<G>; }
  std::string Text() const override { return setup_.game.Text(setup_.state, setup_.history); }
  Side Mover() const override { return setup_.game.Mover(setup_.state); }
  std::string SideName(Side side) const override { return std::string(setup_.game.SideName(side)); }
  const Expected& expected() const override { return setup_.expected; }
  const Warnings& warnings() const override { return setup_.warnings; }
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
      if constexpr (requires { setup_.game.San(state, move); }) {
        followed.san.push_back(setup_.game.San(state, move));
      }
      followed.own_moves += static_cast<int>(setup_.game.Mover(state) == Mover());
      state = setup_.game.Play(state, move);
    }
    followed.ends_game = std::ranges::empty(setup_.game.LegalMoves(state));
    return followed;
  }

  size_t GameLength() const override { return std::max(past_.size(), setup_.history.size()); }

  Move Rewind(size_t index) override {
    if (past_.empty()) {
      Setup<G> replay{.game = setup_.game, .state = setup_.start};
      for (const Move move : setup_.history) {
        past_.emplace_back(replay.state, move);
        replay.Play(move);
      }
    }
    assert(index <= setup_.history.size());
    setup_.state = past_[index].first;
    setup_.history.resize(index);
    setup_.expected = {};
    if constexpr (requires { setup_.game.WithoutPast(setup_.state); }) {
      const auto went_on = [&](size_t at) {
        return at < past_.size() && setup_.game.Outcome(past_[at].first);
      };
      if (went_on(index) || went_on(index + 1))
        setup_.state = setup_.game.WithoutPast(setup_.state);
    }
    return past_[index].second;
  }

  int MoveNumber() const override {
    if constexpr (requires { setup_.state.move_number; }) return setup_.state.move_number;
    return 0;
  }

  PgnTags Tags() const override {
    if constexpr (requires { setup_.game.Tags(GameLength()); })
      return setup_.game.Tags(GameLength());
    return {};
  }

  bool InTablebase() const override {
    if constexpr (requires { setup_.game.TablebasePlay(setup_.state); }) {
      return Width() > 0 && setup_.game.TablebasePlay(setup_.state);
    }
    return false;
  }

  std::vector<PerftCount> Perft([[maybe_unused]] int depth,
                                [[maybe_unused]] Worker& worker) const override {
    std::vector<PerftCount> counts;
    if constexpr (requires { &G::Perft; }) {
      const auto visit = [&] { return worker.Visit(); };
      for (const auto& [move, count] : setup_.game.Perft(setup_.state, depth, visit)) {
        counts.push_back({setup_.game.MoveName(setup_.state, move), count});
      }
    }
    return counts;
  }

  std::string BookShelf() const override {
    if constexpr (requires { setup_.game.BookShelf(); }) return setup_.game.BookShelf();
    return HasBooks<G> ? setup_.game.Name() : "";
  }

  absl::StatusOr<BookKeys> KeysForBook() const override {
    if constexpr (HasBooks<G>) {
      const G& game = setup_.game;
      if (Width() == 0) return absl::InvalidArgumentError("the game is over, and needs no book");
      if (Width() > kMaxListedMoves) return absl::InvalidArgumentError("it has too many moves");
      BookKeys keys{game.BookKey(setup_.state), !has_winner()};
      for (const Move move : game.LegalMoves(setup_.state)) {
        const typename G::State child = game.Play(setup_.state, move);
        const std::optional<Value> outcome = game.Outcome(child);
        keys.successors.push_back({game.MoveName(setup_.state, move),
                                   outcome ? "" : game.BookKey(child), game.Mover(child) == Mover(),
                                   outcome});
      }
      return keys;
    }
    return NoBooksError(EndsInMate<G>);
  }

  int Length() const override { return LengthOf(setup_.game, setup_.state); }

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
  std::vector<std::pair<typename G::State, Move>> past_;  // Once it has been rewound.
};

}  // namespace cutnode
