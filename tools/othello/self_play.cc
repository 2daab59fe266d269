#include "tools/othello/self_play.h"

#include <utility>

#include "search/mtd.h"
#include "search/parallel/team.h"

namespace cutnode::othello {
namespace {

constexpr int kFewestRandomMoves = 4;
constexpr int kMostRandomMoves = 12;
constexpr int kMovesPerBlunder = 20;
constexpr int kLastRecordedEmpty = 3;
constexpr size_t kTableBytes = size_t{16} << 20;

Move BestMove(const Othello& game, const Position& position, const MoveList& moves) {
  Move best = 0;
  Interval window;
  for (const Move move : moves) {
    const int value = -game.Estimate(game.Play(position, move), 1, -window);
    if (value <= window.low) continue;
    window.low = value;
    best = move;
  }
  return best;
}

}  // namespace

Squares PlayGame(const Othello& game, Random& random) {
  const size_t opening =
      kFewestRandomMoves + random() % (kMostRandomMoves - kFewestRandomMoves + 1);
  Squares squares;
  for (Position position = kStart; Othello::Length(position) > kLastRecordedEmpty;) {
    const MoveList moves = game.OrderedMoves(position);
    if (moves.begin() == moves.end()) break;
    const bool blunder = squares.size() < opening || random() % kMovesPerBlunder == 0;
    const Move move = blunder ? moves.begin()[random() % std::ranges::size(moves)]
                              : BestMove(game, position, moves);
    if (move != kPass) squares.push_back(static_cast<uint8_t>(move));
    position = game.Play(position, move);
  }
  return squares;
}

std::optional<Position> PositionOf(const Othello& game, const Squares& squares, int empty) {
  Position position = kStart;
  const int played = Othello::Length(kStart) - empty;
  if (played > std::ssize(squares)) return std::nullopt;
  for (int turn = 0; turn < played; ++turn) {
    const Position next = game.Play(position, squares[turn]);
    const bool turns_none = next.board.own == position.board.theirs;
    position = turns_none ? game.Play(game.Play(position, kPass), squares[turn]) : next;
  }
  return Othello::Outcome(position) ? std::nullopt : std::optional(position);
}

Scorer::Scorer() : table_(Table::Create(kTableBytes).value()) {}

int Scorer::Solve(const Othello& game, const Position& position) {
  const SearchOptions options{.threads = 1};
  const StopSignal stop;
  Owner owner(pool_, options, stop, Othello::PollInterval());
  Mtd<Othello> mtd(game, position, Driver::kMtdf, options, table_->NewView(/*cold=*/false),
                   owner.split_rule());
  Bracket bracket{.step = Othello::kValueStep,
                  .bounds = kAllScores,
                  .guess = game.Estimate(position, 2) / kDisc};
  mtd.Narrow(owner.worker(), bracket, [](const ProbeRecord&) {});
  return static_cast<int>(bracket.bounds.lower);
}

}  // namespace cutnode::othello
