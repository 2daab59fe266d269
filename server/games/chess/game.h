// Chess for the search: the rules, with knowledge and notation.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "games/chess/endgame/initiative.h"
#include "games/chess/endgame/last_moves.h"
#include "games/chess/endgame/syzygy.h"
#include "games/chess/endgame/tablebase.h"
#include "games/chess/eval/evaluation.h"
#include "games/chess/eval/exchange.h"
#include "games/chess/eval/threats.h"
#include "games/chess/notation/fen.h"
#include "games/chess/notation/record.h"
#include "games/chess/rules/checks.h"
#include "games/chess/rules/rules.h"
#include "games/meaning.h"
#include "games/unclaimed.h"

namespace cutnode::chess {

class Chess {
 public:
  struct State : Position {
    // Names the boards on the trail that have stood twice, so that a return to one draws.
    uint64_t repeated = 0;
  };

  using Checks = CheckSquares;
  using Threats = chess::Threats;

  static constexpr size_t kMoveClasses = 2 * kKing * 64;

  Chess() = default;
  // For a game that was read with these tags and so many plies.
  Chess(PgnTags tags, size_t plies)
      : tags_(std::make_shared<const PgnTags>(std::move(tags))), tagged_plies_(plies) {}

  // The tags of that game once it has `plies`. If more were played, its result is left out.
  PgnTags Tags(size_t plies) const;

  static std::optional<Value> Outcome(const State& state) { return Rules::Outcome(state); }
  static MoveList LegalMoves(const State& state) { return Rules::LegalMoves(state); }
  static Side Mover(const State& state) { return Rules::Mover(state); }
  static State Play(const State& state, Move move) {
    State after = state;
    after.Play(move);
    if (after.trail_size == 0) after.repeated = 0;
    if (after.earlier == 1) after.repeated ^= BoardKey(after).check;
    return after;
  }

  static Key KeyOf(const State& state);
  static Key Identity() { return MakeKey(0x6368657373, 0); }  // "chess"
  static int PollInterval() { return 16; }
  static int Height(const State& state) { return kMaxMatePlies - state.ply; }
  static Bounds StaticBounds(const State& state) { return Rules::Reach(state); }
  static Value Evaluate(const State& state) { return chess::Evaluate(state); }
  static MoveList OrderedMoves(const State& state);

  static int Ply(const State& state) { return state.ply; }
  static State AsRoot(State state) {
    state.ply = 0;
    return state;
  }
  // Players may play on past a draw that neither has claimed.
  static bool MayPlayOn(const State& state) { return CanMove(state.board); }
  static std::optional<Unclaimed> UnclaimedDraw(const State& state);
  // The same board, where neither a repetition nor the fifty-move rule is about to end the game.
  static State WithoutPast(const State& state) {
    return {{.board = state.board,
             .clock = state.clock + 1 < kMaxClock ? state.clock : 0,
             .move_number = state.move_number}};
  }

  // For each move on the board, the sequences of `depth` moves that start with it, for as long as
  // `visit` allows another node.
  static std::vector<std::pair<Move, uint64_t>> Perft(const State& state, int depth,
                                                      absl::FunctionRef<bool()> visit);

  static Key BoardKey(const State& state);
  static std::array<uint64_t, 3> KeysOfParts(const State& state) {
    const Board& board = state.board;
    const auto pieces = [&](Color color) {
      const Bitboard own = board.colors[color] & ~board.pieces[kPawn];
      return MakeKey(own, (own & board.diagonal_sliders()) + Bit(color + 1) + board.mover).check;
    };
    return {MakeKey(board.Of(kWhite, kPawn), board.Of(kBlack, kPawn) | Bitboard{board.mover}).check,
            pieces(kWhite), pieces(kBlack)};
  }
  static uint64_t Repeated(const State& state) { return state.repeated; }
  static int PliesToDraw(const State& state) { return kMaxClock - state.clock; }
  static bool Drawn(const State& state) { return state.Drawn(); }
  static bool RepeatsSinceRoot(const State& state) {
    return state.earlier > 0 && state.cycle <= state.ply;
  }

  static bool InCheck(const State& state) { return state.board.checkers != 0; }
  static Checks ChecksOf(const State& state) { return Checks(state.board); }
  static Threats ThreatsTo(const State& state) { return Threats(state.board); }
  static size_t Peril(const State& state, const Threats& threats, Move move) {
    return threats.Peril(state.board.at[From(move)], move);
  }
  static MoveList GainingMoves(const State& state) { return CapturesAndPromotions(state.board); }
  static Value Gain(const State& state, Move move) { return chess::Gain(state.board, move); }
  static Value Stake(const State& state, Move move) { return kWorth[state.board.at[From(move)]]; }
  static Value StaticExchange(const State& state, Move move) {
    return chess::Exchange(state.board, move);
  }
  static size_t MoveClass(const State& state, Move move) {
    const int piece = state.board.at[From(move)] - kPawn;
    return (2 * piece + int{state.board.mover}) * 64 + To(move);
  }

  static std::optional<Move> MateInOne(const State& state) { return chess::MateInOne(state.board); }
  static int CountParries(const State& state, Move move, int most, Move& hint) {
    return chess::CountParries(state.board, move, most, hint);
  }
  static int Initiative(const State& state) { return chess::Initiative(state.board); }

  // With only king and pawns, zugzwang is too common.
  static bool AllowsNullMove(const State& state) {
    return Several(state.board.own() & ~state.board.pieces[kPawn]);
  }
  static State NullMove(const State& state) {
    State after{{.board = state.board, .clock = state.clock, .ply = state.ply + 1}};
    after.board.EndTurn();
    return after;
  }

  // A position enters the files by a capture or a pawn's move, and they know no other clock.
  static std::optional<int> TablebaseResult(const State& state) {
    return state.clock == 0 ? ProbeWdl(state.board) : std::nullopt;
  }
  static std::optional<TablebaseLine> TablebasePlay(const State& state) {
    return PlayByTablebase(state);
  }

  static Meaning MeaningOf(const State& state, Value value) {
    return {.plies = IsMate(value) ? std::optional(PlyOfMate(value) - state.ply) : std::nullopt,
            .unit = "pawn",
            .unit_value = kWorth[kPawn],
            .clear_lead = kWorth[kKnight]};
  }

  static std::string Name() { return "chess"; }
  static std::string_view SideName(Side side) { return Rules::SideName(side); }
  static std::string MoveName(const State& /*state*/, Move move) { return UciName(move); }
  static std::string San(const State& state, Move move) { return SanName(state.board, move); }
  // The move may have its number in front: "12.Nf3", "12...Nf6".
  static absl::StatusOr<Move> ParseMove(const State& state, std::string_view text);
  // The past is given only where it can change the value.
  static std::string Text(const State& state, std::span<const Move> /*history*/) {
    return state.repeated != 0 ? FenWithTrail(state) : Fen(state);
  }
  static std::optional<std::string> WholeText(const State& state, size_t /*max_bytes*/) {
    return FenWithTrail(state);
  }
  static std::string Draw(const State& state) { return DrawBoard(state.board); }
  static Diagram DiagramOf(const State& state) { return chess::DiagramOf(state.board); }
  static MoveDiagram DiagramOf(const State& state, Move move) {
    return {SanName(state.board, move), {SquareName(From(move)), SquareName(To(move))}};
  }

 private:
  std::shared_ptr<const PgnTags> tags_;
  size_t tagged_plies_ = 0;
};

}  // namespace cutnode::chess
