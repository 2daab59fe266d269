#include "games/rules_view.h"

#include <algorithm>
#include <array>

#include "games/chess/notation/fen.h"
#include "games/chess/rules/rules.h"
#include "games/quote.h"

namespace cutnode::chess {
namespace {

struct ViewedRules : Rules {
  // The past is part of a state, so lines too seldom meet for links to be worth looking for.
  static constexpr RulesTraits kTraits = {.packs_moves = false, .transposes = false};

  struct Packed {
    std::array<Piece, 64> at;
    Bitboard white;
    Bitboard rights;
    int ply;
    int clock;
    std::array<uint16_t, kMaxClock> trail;  // No move is 0.
  };

  static Packed Pack(const Position& position) {
    const Board& board = position.board;
    Packed packed{board.at, board.colors[kWhite], board.castling | board.en_passant, position.ply,
                  position.clock};
    std::ranges::copy(position.trail(), packed.trail.begin());
    return packed;
  }

  static MoveList LegalMoves(const Position& position) {
    MoveList moves = Rules::LegalMoves(position);
    std::ranges::sort(moves);
    return moves;
  }
};

}  // namespace

OpenedRules OpenRules(std::string_view variant, std::string_view position) {
  if (!variant.empty()) return NoVariantError(variant);
  Words words(position);
  absl::StatusOr<Position> root = TakeFen(words);
  if (!root.ok()) return root.status();
  words.Take();  // "moves"
  while (!words.empty()) {
    const absl::StatusOr<Move> move = ReadMove(root->board, words.Take());
    if (!move.ok()) return Prefixed("move " + std::to_string(root->ply + 1), move.status());
    root->Play(*move);
  }
  if (FenWithTrail(*root) != position) {
    return absl::InvalidArgumentError(Quote(position) + " is not in the canonical notation");
  }
  root->ply = 0;
  return std::make_unique<RulesViewOf<ViewedRules>>(ViewedRules(), *root);
}

}  // namespace cutnode::chess
