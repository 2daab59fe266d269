// A position of any game: the one virtual call between a request and the search.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "engine/algorithms.h"
#include "engine/engine.h"
#include "engine/perspective.h"
#include "games/family.h"
#include "games/fault.h"
#include "proof/prove.h"

namespace cutnode {

class Position {
 public:
  virtual ~Position() = default;

  virtual absl::Status Play(const std::vector<std::string>& moves) = 0;
  virtual Description Describe() const = 0;
  virtual SearchResult Search(Job job, const ProgressCallback& on_progress) const = 0;
  virtual absl::StatusOr<proof::Built> Prove(const proof::Order& order) const = 0;
  // Null unless the game is a plugin's.
  virtual const Fault* fault() const = 0;
};

template <class G>
class PositionOf final : public Position {
 public:
  PositionOf(Setup<G> setup, const GameInfo& info)
      : setup_(std::move(setup)), reports_for_max_(!info.has_winner) {}

  absl::Status Play(const std::vector<std::string>& moves) override {
    return PlayMoves(moves, setup_);
  }

  Description Describe() const override {
    const G& game = setup_.game;
    const typename G::State& state = setup_.state;
    const auto moves = game.LegalMoves(state);
    Description description{.game = game.Name(),
                            .position = game.Text(state, setup_.history),
                            .board = game.Draw(state),
                            .player = game.Mover(state),
                            .side_to_move = std::string(game.SideName(game.Mover(state))),
                            .opponent = std::string(game.SideName(Opponent(game.Mover(state)))),
                            .legal_move_count = std::ranges::size(moves),
                            .outcome = game.Outcome(state)};
    for (const Move move : moves) {
      if (description.legal_moves.size() == kMaxListedMoves) break;
      description.legal_moves.push_back(game.MoveName(state, move));
    }
    if constexpr (requires { game.IsUniform(state); }) {
      if (game.IsUniform(state)) description.uniform_depth = game.Height(state);
    }
    if (description.outcome && reports_for_opponent()) description.outcome = -*description.outcome;
    return description;
  }

  SearchResult Search(Job job, const ProgressCallback& on_progress) const override {
    const std::string text = setup_.game.Text(setup_.state, setup_.history);
    const auto report = [&](Findings<Move> findings) {
      if (reports_for_opponent()) ChangeSides(findings);
      std::vector<std::string> line = NameMoves(findings.line);
      return SearchResult{text, std::move(findings).WithLine(std::move(line)), setup_.expected};
    };
    OnProgress forward;
    if (on_progress) forward = [&](Findings<Move> best) { on_progress(report(std::move(best))); };
    if (reports_for_opponent()) ChangeSides(job);
    return report(RunJob(setup_.game, setup_.state, job, forward));
  }

  absl::StatusOr<proof::Built> Prove(const proof::Order& order) const override {
    return proof::Prove(setup_.game, setup_.state, setup_.history, order);
  }

  const Fault* fault() const override { return FaultOf(setup_.game); }

 private:
  bool reports_for_opponent() const {
    return reports_for_max_ && setup_.game.Mover(setup_.state) == Side::kMin;
  }

  std::vector<std::string> NameMoves(const std::vector<Move>& line) const {
    std::vector<std::string> names;
    names.reserve(line.size());
    typename G::State state = setup_.state;
    for (const Move move : line) {
      names.push_back(setup_.game.MoveName(state, move));
      state = setup_.game.Play(state, move);
    }
    return names;
  }

  Setup<G> setup_;
  bool reports_for_max_;
};

}  // namespace cutnode
