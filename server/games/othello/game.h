// Othello for the search: the rules, with knowledge and notation.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>

#include "games/meaning.h"
#include "games/othello/knowledge.h"
#include "games/othello/notation.h"
#include "games/othello/rules.h"

namespace cutnode::othello {

inline constexpr int kNear = 7;
inline constexpr int kTable = 11;
inline constexpr int kEtc = 16;
inline constexpr int kForesight = 13;
inline constexpr int kRehFrom = 17;
inline constexpr int kRehStep = 4;

class Othello : public NotatedRules {
 public:
  using Children = Expansion;

  static constexpr Value kValueStep = 2;
  static constexpr Value kEvaluationScale = kDisc;
  static constexpr int kMaxGlimpseDepth = 2;

  // The tiers of a solve, in empty squares.
  static constexpr int kMaxFinishHeight = kKernelSquares;
  static constexpr int kMinNearHeight = kNear, kMinTableHeight = kTable,
                       kMinForesightHeight = kForesight, kMinLookaheadHeight = kEtc;
  static constexpr int kMinTallHeight = 16;

  // `weights` must outlive this.
  explicit Othello(Path path = FastestPath(), const Weights& weights = TrainedWeights())
      : knowledge_(Knowledge::For(path)), weights_(&weights) {}

  State Play(const State& state, Move move) const {
    return state.After(move,
                       move == kPass ? 0 : knowledge_.flips(state.board, static_cast<int>(move)));
  }

  static Key KeyOf(const State& state) {
    constexpr Key kWhite = MakeKey(1, 1);
    return MakeKey(state.board.own, state.board.theirs) ^
           (state.mover == Side::kMax ? Key{} : kWhite);
  }
  static Key Identity() { return MakeKey(0x6f7468656c6c6f, 0); }  // "othello"

  static int Grain() { return 32; }  // Most nodes stand for a kernel's whole search.
  static int Length(const State& state) { return state.empty; }
  static int Height(const State& state) { return 2 * Length(state); }  // A pass before each disc.
  static int SolvingDepth(const State& state) { return Length(state) - 9; }
  static Bounds StaticBounds(const State& /*state*/) { return kAllScores; }

  // The value at a horizon `depth` moves away.
  int Estimate(const State& state, int depth, Interval window = {}) const {
    return knowledge_.estimate(weights_, state.board, depth, window);
  }
  Value Evaluate(const State& state) const { return Estimate(state, 0); }
  Value Glimpse(const State& state, Value gamma, int depth) const {
    const int bar = static_cast<int>(gamma);
    return Estimate(state, depth, {bar - 1, bar});
  }

  MoveList OrderedMoves(const State& state) const {
    Children children;
    knowledge_.order(weights_, state.board, &children);
    MoveList moves;
    for (size_t index = 0; index < children.size(); ++index) moves.push_back(children.move(index));
    return moves;
  }

  Value Finish(const State& state, Value gamma) const {
    return knowledge_.finish(state.board, Bar(gamma));
  }
  Verdict Expand(const State& state, Value gamma, Children& children) const {
    return knowledge_.expand(weights_, state.board, Bar(gamma), &children);
  }
  void Rank(const State& state, Value gamma, std::optional<Move> first, Children& children) const {
    knowledge_.rank(weights_, state.board, Bar(gamma), first, &children);
  }
  static int Rehearsals(const State& state) {
    return Length(state) < kRehFrom ? 0 : std::min(1 + (Length(state) - kRehFrom) / kRehStep, 4);
  }
  std::optional<Value> Foresee(const State& state, Value gamma, int rehearsal) const {
    return knowledge_.foresee(weights_, state.board, Bar(gamma), rehearsal);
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
  static int Bar(Value gamma) {
    return static_cast<int>(std::clamp<Value>(gamma, -kSquares, kSquares + 1));
  }

  Knowledge knowledge_;
  const Weights* weights_;
};

}  // namespace cutnode::othello
