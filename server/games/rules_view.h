// A game as a proof sees it: the rules and the notation, with no search, key or knowledge.
//
// Proof files hold move numbers and end their branches by Scores, so in a released game neither a
// move's number may change, nor its Scores widen, nor its lemmas weaken.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "games/fault.h"
#include "search/game.h"

namespace cutnode {

struct RulesTraits {
  bool has_winner = true;   // As in GameInfo.
  bool packs_moves = true;  // Moves may be written with nothing between them: 4453.
  bool transposes = true;   // Two lines of play can meet.
  bool has_lemmas = false;  // See RulesView::Secures.
};

// Follows one line of play, forth and back, from the position that it was opened at. One thread
// at a time.
class RulesView {
 public:
  virtual ~RulesView() = default;

  // `move` is legal.
  virtual void Play(Move move) = 0;
  virtual void Undo() = 0;
  // Another view, which starts where this one stands. Several threads may ask for one at once.
  virtual std::unique_ptr<RulesView> Fork() const = 0;

  virtual Side Mover() const = 0;
  // For Max. However the game goes on, it ends within these; once it is over they are its score.
  virtual Bounds Scores() const = 0;
  // The legal moves, in ascending order. There are none if and only if the game is over.
  virtual size_t MoveCount() = 0;
  virtual Move MoveAt(size_t index) = 0;
  // Nothing if `move` is not legal.
  virtual std::optional<size_t> IndexOf(Move move) = 0;
  // The whole state: the games that follow equal snapshots are the same. Always of one length,
  // and valid until the next is taken.
  virtual std::string_view Snapshot() = 0;

  // Lemmas are facts that follow from the rules in a few lines, and that a proof of version 2 need
  // not spell out. A game that has none secures nothing, drops nothing and has no mirror image.
  //
  // Whether they show that `side` gets at least `bound`, by its own count. If so, they still do
  // after any move of the other side, and after some move of its own.
  virtual bool Secures(Side side, Value bound) const = 0;
  // As Snapshot, but without what can no longer affect the game.
  virtual std::string_view LiveSnapshot() = 0;
  // Puts the mirror image, which has the same value, in the position's place. Moves' numbers are
  // then those of the image, while their names stay as the players see them.
  virtual void Reflect() = 0;
  // True of one of two mirror images, unless they are the same.
  virtual bool LeansRight() const = 0;

  virtual RulesTraits traits() const = 0;
  virtual std::string_view SideName(Side side) const = 0;
  // `move` is legal.
  virtual std::string MoveName(Move move) const = 0;
  // The game is not over.
  virtual absl::StatusOr<Move> ParseMove(std::string_view text) const = 0;

  // An error if the rules have broken their contract. Then nothing that they said counts.
  virtual absl::Status status() const { return absl::OkStatus(); }
};

using OpenedRules = absl::StatusOr<std::unique_ptr<RulesView>>;

// The type of each built-in game's OpenRules. Both are as a proof file has them.
using RulesOpener = OpenedRules(std::string_view variant, std::string_view position);
absl::Status NoVariantError(std::string_view variant);

// Plays the move that `text` names. An error calls it move `number`.
absl::StatusOr<Move> PlayNamed(RulesView& view, std::string_view text, size_t number);

// The view of rules whose LegalMoves ascend. `R` also has kTraits, SideName, MoveName, ParseMove
// and Pack, which gives a state's snapshot as integers or as a view of its bytes. It may have
// Reach: the bounds, for the side to move, on every end of an unfinished game. With lemmas it
// has Secures, PackLive, Reflect and LeansRight.
template <Rules R>
class RulesViewOf final : public RulesView {
 public:
  using State = typename R::State;

  RulesViewOf(R rules, const State& start) : rules_(std::move(rules)), line_{{start}} {}

  void Play(Move move) override { line_.push_back({rules_.Play(state(), move)}); }
  void Undo() override { line_.pop_back(); }
  std::unique_ptr<RulesView> Fork() const override {
    return std::make_unique<RulesViewOf>(rules_, state());
  }

  Side Mover() const override { return rules_.Mover(state()); }

  Bounds Scores() const override {
    Bounds bounds;
    if (const std::optional<Value> outcome = rules_.Outcome(state())) {
      bounds = Bounds::Exactly(*outcome);
    } else if constexpr (requires { rules_.Reach(state()); }) {
      bounds = rules_.Reach(state());
    }
    return Mover() == Side::kMax ? bounds : -bounds;
  }

  size_t MoveCount() override { return std::ranges::size(Moves()); }
  Move MoveAt(size_t index) override { return std::ranges::begin(Moves())[index]; }

  std::optional<size_t> IndexOf(Move move) override {
    const MoveList& moves = Moves();
    const auto first = std::ranges::begin(moves);
    if (move < std::ranges::size(moves) && first[move] == move) return move;
    const auto found = std::ranges::lower_bound(moves, move);
    if (found == std::ranges::end(moves) || *found != move) return std::nullopt;
    return found - first;
  }

  std::string_view Snapshot() override { return Hold(rules_.Pack(state())); }

  bool Secures([[maybe_unused]] Side side, [[maybe_unused]] Value bound) const override {
    if constexpr (kHasLemmas) return rules_.Secures(state(), side, bound);
    return false;
  }
  std::string_view LiveSnapshot() override {
    if constexpr (kHasLemmas) return Hold(rules_.PackLive(state()));
    return Snapshot();
  }
  void Reflect() override {
    if constexpr (kHasLemmas) line_.back() = {rules_.Reflect(state())};
  }
  bool LeansRight() const override {
    if constexpr (kHasLemmas) return rules_.LeansRight(state());
    return false;
  }

  RulesTraits traits() const override { return R::kTraits; }
  std::string_view SideName(Side side) const override { return rules_.SideName(side); }
  std::string MoveName(Move move) const override { return rules_.MoveName(state(), move); }
  absl::StatusOr<Move> ParseMove(std::string_view text) const override {
    return rules_.ParseMove(state(), text);
  }

  absl::Status status() const override { return StatusOf(FaultOf(rules_)); }

 private:
  using MoveList = decltype(std::declval<const R&>().LegalMoves(std::declval<State>()));
  using Packed = decltype(std::declval<const R&>().Pack(std::declval<State>()));
  static_assert(std::has_unique_object_representations_v<Packed>);
  static constexpr bool kHasLemmas = R::kTraits.has_lemmas;

  struct Ply {
    State state;
    std::optional<MoveList> moves;  // Once they have been asked for.
  };

  const State& state() const { return line_.back().state; }

  std::string_view Hold(const Packed& packed) {
    packed_ = packed;
    if constexpr (std::is_same_v<Packed, std::string_view>) {
      return packed_;
    } else {
      return {reinterpret_cast<const char*>(&packed_), sizeof packed_};
    }
  }

  const MoveList& Moves() {
    Ply& ply = line_.back();
    if (!ply.moves) ply.moves = rules_.LegalMoves(ply.state);
    return *ply.moves;
  }

  R rules_;
  std::vector<Ply> line_;
  Packed packed_{};
};

}  // namespace cutnode
