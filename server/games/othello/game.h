// Othello for the search: the rules, with knowledge and notation.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>

#include "games/meaning.h"
#include "games/othello/endgame/knowledge.h"
#include "games/othello/endgame/last_squares.h"
#include "games/othello/endgame/ordering.h"
#include "games/othello/eval/probcut.h"
#include "games/othello/notation/notation.h"
#include "games/othello/rules/rules.h"

namespace cutnode::othello {

class Othello : public NotatedRules {
 public:
  using Children = Expansion;

  static constexpr Value kValueStep = 2;
  static constexpr Value kEvaluationScale = kDisc;
  static constexpr int kMaxShallowDepth = 2;

  // The tiers of a solve, in empty squares. Each begins where a subtree takes longer than its aid:
  // transpositions pay from 11, and the costly order only above that.
  static constexpr int kMaxLastMovesHeight = kKernelSquares;
  static constexpr int kMinCacheHeight = kKernelSquares + 1;
  static constexpr int kMinTableHeight = 11;
  static constexpr int kMinProbCutHeight = 12;
  static constexpr int kMinRankHeight = kMinRankedSquares;
  static constexpr int kMinEtcHeight = 16;
  static constexpr int kMinEagerHeight = 16;
  static constexpr size_t kCacheSlots = 2048;  // More lose their place in the cache to the weights.

  // `weights` must outlive this.
  explicit Othello(Path path = FastestPath(), const Weights& weights = TrainedWeights())
      : knowledge_(Knowledge::For(path)), weights_(&weights) {}

  State Play(const State& state, Move move) const {
    if (move == kPass) return Rules::Play(state, move);
    const Ply ply = knowledge_.take(state.board, static_cast<int>(move));
    return state.After(move, ply.flips, ply.replies);
  }

  static Key KeyOf(const State& state) {
    constexpr Key kWhite = MakeKey(1, 1);
    return MakeKey(state.board.own, state.board.theirs) ^
           (state.mover == Side::kMax ? Key{} : kWhite);
  }
  static std::string BookKey(const State& state);
  static Key Identity() { return MakeKey(0x6f7468656c6c6f, 0); }  // "othello"

  static int PollInterval() { return 32; }  // Most nodes stand for a kernel's whole search.
  static int Length(const State& state) { return state.empty; }
  static int Height(const State& state) { return 2 * Length(state); }  // A pass before each disc.
  static int SolvingDepth(const State& state) { return Length(state) - 9; }
  // Of the first selective pass, fitted to the FFO endgames.
  static double NodesToSolve(const State& state) { return 4e4 * std::pow(2, state.empty - 24); }
  static Bounds StaticBounds(const State& /*state*/) { return kAllScores; }

  // The value at a horizon `depth` moves away.
  int Estimate(const State& state, int depth, Interval window = {}) const {
    return knowledge_.estimate(weights_, &state, depth, window);
  }
  Value Evaluate(const State& state) const { return Estimate(state, 0); }
  Value ShallowSearch(const State& state, Value gamma, int depth) const {
    const int bar = static_cast<int>(gamma);
    return Estimate(state, depth, {bar - 1, bar});
  }

  MoveList OrderedMoves(const State& state) const {
    if (state.moves == 0) return LegalMoves(state);
    Children children;
    knowledge_.order(weights_, &state, &children);
    MoveList moves;
    for (size_t index = 0; index < children.size(); ++index) moves.push_back(children.move(index));
    return moves;
  }

  Value SolveLastMoves(const State& state, Value gamma) const {
    return knowledge_.solve_last_moves(&state, Bounded(gamma));
  }
  Verdict Expand(const State& state, Value gamma, Children& children) const {
    return knowledge_.expand(&state, Bounded(gamma), &children);
  }
  void Rank(const State& state, Value gamma, std::optional<Move> first, Children& children) const {
    knowledge_.rank(weights_, state.board, Bounded(gamma), first, &children);
  }
  static int SelectivePasses(const State& state) { return SelectivePassesFor(state.empty); }
  std::optional<Value> ProbCut(const State& state, Value gamma, int pass) const {
    return knowledge_.probcut(weights_, &state, Bounded(gamma), pass);
  }

  static Meaning MeaningOf(const State& /*state*/, Value /*value*/) {
    return {.unit = "disc", .clear_lead = 16};
  }

  static std::string Name() { return "othello"; }
  static std::string Text(const State& state, std::span<const Move> /*history*/) {
    return BoardText(state);
  }
  static std::string Draw(const State& state) { return DrawBoard(state); }

 private:
  // A test value beyond the scores asks no more than these do.
  static int Bounded(Value gamma) {
    return static_cast<int>(std::clamp<Value>(gamma, -kSquares, kSquares + 1));
  }

  Knowledge knowledge_;
  const Weights* weights_;
};

}  // namespace cutnode::othello
