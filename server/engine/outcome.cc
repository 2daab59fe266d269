// What a search found, in plain terms.
#include <fmt/format.h>

#include <cmath>
#include <string_view>

#include "engine/report.h"
#include "search/selective/tablebase.h"

namespace cutnode {
namespace {

using Kind = Outcome::Kind;

constexpr size_t kMaxNamedMoves = 4;
// A lead of less than this share of a clear one is not worth a word.
constexpr double kLevelShare = 0.05;

// "1 disc", "0.35 pawns".
std::string Amount(double count, std::string_view unit) {
  const double rounded = std::nearbyint(count * 100) / 100;
  return fmt::format("{} {}{}", rounded, unit, rounded == 1 ? "" : "s");
}

std::string InMoves(const Outcome& outcome) {
  return fmt::format("{} ({} {})", Amount(*outcome.moves, "move"), *outcome.plies,
                     outcome.plies == 1 ? "ply" : "plies");
}

// Fills in an outcome, and gives its sentence without the full stop.
class Teller {
 public:
  Teller(const Position& position, const Findings<Move>& found, bool tablebase, Outcome& outcome)
      : position_(position), found_(found), tablebase_(tablebase), outcome_(outcome) {}

  std::string Tell() {
    const Bounds bounds = found_.bounds;
    if (!position_.has_winner()) return Score();
    if (bounds.lower > 0) return ProvenWin(bounds.lower);
    if (bounds.upper < 0) return ProvenWin(bounds.upper);
    outcome_.proven = bounds.lower == 0 || bounds.upper == 0;
    if (bounds.exact()) {
      outcome_.kind = Kind::kDraw;
      return over() ? "It is a draw" : "A draw, with best play";
    }
    if (tablebase_ && found_.stop_reason != StopReason::kWindow &&
        (found_.value == 0 || SeemsToWin())) {
      outcome_.proven = false;
      outcome_.tablebase = true;
      return TablebaseResult() + ", by the endgame tablebase";
    }
    if (outcome_.proven && !SeemsToWin()) {
      return Favour(Kind::kDrawAtLeast, bounds.lower == 0) + " draws at least";
    }
    outcome_.proven = false;
    if (found_.stop_reason == StopReason::kNoMate) {
      return fmt::format("{} has no mate within {}{}", position_.SideName(position_.Mover()),
                         Amount(MovesToMate(bounds.upper) - 1, "move"),
                         SeemsToWin() && found_.value < 0 ? "; " + Estimate() : "");
    }
    if (found_.stop_reason == StopReason::kWindow || found_.depth == 0)
      return "Who wins is unknown";
    return fmt::format("{}, at depth {}", Estimate(), found_.depth);
  }

 private:
  bool over() const { return found_.line.empty(); }

  // That says more than a proven draw at least.
  bool SeemsToWin() const {
    if (!position_.ends_in_mate() || !(IsMate(found_.value) || IsTablebaseWin(found_.value)))
      return false;
    // A bound that has left a window stands for the value, and is no estimate.
    return found_.stop_reason != StopReason::kWindow &&
           (found_.value > 0 ? found_.value < found_.bounds.upper || tablebase_
                             : found_.value > found_.bounds.lower || tablebase_ ||
                                   found_.stop_reason == StopReason::kNoMate);
  }

  std::string TablebaseResult() {
    if (found_.value == 0) {
      outcome_.kind = Kind::kDraw;
      return "A draw";
    }
    const std::string winner = Favour(Kind::kWin, found_.value > 0);
    if (!IsMate(found_.value)) return winner + " wins";
    Measure(found_.estimate);
    return fmt::format("{} wins in {}", winner, InMoves(outcome_));
  }

  // Returns the name of the side.
  std::string Favour(Kind kind, bool mover) {
    outcome_.kind = kind;
    outcome_.player = mover ? position_.Mover() : Opponent(position_.Mover());
    return outcome_.side = position_.SideName(*outcome_.player);
  }

  // Says how soon or by how much, if the game knows.
  void Measure(double value) {
    const Meaning meaning = position_.MeaningOf(static_cast<Value>(value));
    if (meaning.plies) {
      outcome_.plies = meaning.plies;
      outcome_.moves = (*meaning.plies + 1) / 2;
    } else if (!meaning.unit.empty()) {
      outcome_.margin = std::abs(value) / meaning.unit_value;
      outcome_.unit = meaning.unit;
    }
  }

  // `value` is the bound that is nearer to a draw.
  std::string ProvenWin(Value value) {
    const std::string winner = Favour(Kind::kWin, value > 0);
    const bool exact = found_.bounds.exact();
    outcome_.proven = true;
    Measure(static_cast<double>(value));
    if (outcome_.margin) {
      return fmt::format("{} {} by {}{}", winner, over() ? "has won" : "wins",
                         exact ? "" : "at least ", Amount(*outcome_.margin, outcome_.unit));
    }
    if (over()) return winner + " has won";
    if (outcome_.plies) {
      return fmt::format("{} wins in {}{}", winner, exact ? "" : "at most ", InMoves(outcome_));
    }
    const FollowedLine line = position_.Follow(found_.line);
    if (!exact || !line.ends_game) return winner + " wins";
    outcome_.plies = static_cast<int>(found_.line.size());
    outcome_.moves = value > 0 ? line.own_moves : *outcome_.plies - line.own_moves;
    return fmt::format("{} wins with a value of {}, on the best line in {}", winner,
                       std::abs(value), InMoves(outcome_));
  }

  std::string Estimate() {
    const double estimate = found_.estimate;
    if (std::abs(estimate) <= kLevelShare * position_.MeaningOf(0).clear_lead) {
      outcome_.kind = Kind::kLevel;
      return "The game seems level";
    }
    if (position_.ends_in_mate() && IsTablebaseWin(found_.value)) {
      return Favour(Kind::kWin, estimate > 0) + " seems to reach a won ending";
    }
    Measure(estimate);
    const std::string side = Favour(outcome_.plies ? Kind::kWin : Kind::kLead, estimate > 0);
    if (outcome_.plies) return fmt::format("{} seems to win in {}", side, InMoves(outcome_));
    if (!outcome_.margin) return side + " seems to stand better";
    return fmt::format("{} seems to lead by {}", side, Amount(*outcome_.margin, outcome_.unit));
  }

  std::string Score() {
    const bool for_mover = position_.Mover() == Side::kMax;
    const std::string max = Favour(Kind::kScore, for_mover);
    const Value value = for_mover ? found_.value : -found_.value;
    outcome_.margin = static_cast<double>(value);
    outcome_.proven = found_.bounds.exact() || found_.stop_reason == StopReason::kWindow;
    if (over()) return fmt::format("{} has got {}", max, value);
    if (found_.bounds.exact()) return fmt::format("{} gets {}, with best play", max, value);
    if (outcome_.proven) {
      const bool at_least = (found_.value == found_.bounds.lower) == for_mover;
      return fmt::format("{} gets at {} {}", max, at_least ? "least" : "most", value);
    }
    return fmt::format("{} seems to get {}, at depth {}", max, value, found_.depth);
  }

  const Position& position_;
  const Findings<Move>& found_;
  const bool tablebase_;
  Outcome& outcome_;
};

}  // namespace

Outcome OutcomeOf(const Position& position, const Findings<Move>& found, bool tablebase,
                  std::span<const std::string> only) {
  Outcome outcome;
  std::string sentence = Teller(position, found, tablebase, outcome).Tell();
  if (!only.empty()) {
    sentence += fmt::format(", if {} must play {}", position.SideName(position.Mover()),
                            only.size() <= kMaxNamedMoves
                                ? fmt::format("{}", fmt::join(only, " or "))
                                : fmt::format("one of these {} moves", only.size()));
  }
  outcome.summary = std::move(sentence) + '.';
  return outcome;
}

}  // namespace cutnode
