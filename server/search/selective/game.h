// What the selective search and the mate search ask of a game that ends in mate.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "search/game.h"
#include "search/selective/mate.h"
#include "search/selective/tablebase.h"

namespace cutnode {

// Each names the side to move, and with it the pawns, or the other pieces of one side.
using PartKeys = std::array<uint64_t, 3>;

// Material and estimates count in hundredths of the least piece. A game with no legal move is
// lost if the side to move is in check, and else drawn.
template <class G>
concept Tactical = Game<G> && Evaluates<G> && EndsInMate<G> &&
                   requires(const G& game, const typename G::State& state, Move move, Move& hint) {
                     // Names the position without its past or its ply.
                     { game.BoardKey(state) } -> std::same_as<Key>;
                     // Names the earlier positions that it would be a draw to return to; 0 if there
                     // are none.
                     { game.Repeated(state) } -> std::same_as<uint64_t>;
                     { game.KeysOfParts(state) } -> std::same_as<PartKeys>;
                     // How many more plies without progress make a draw.
                     { game.PliesToDraw(state) } -> std::same_as<int>;
                     // By any rule but the lack of a move.
                     { game.Drawn(state) } -> std::same_as<bool>;
                     { game.RepeatsSinceRoot(state) } -> std::same_as<bool>;

                     { game.InCheck(state) } -> std::same_as<bool>;
                     // Made once for all the moves of a state, which must outlive it.
                     { game.ChecksOf(state).GivesCheck(move) } -> std::same_as<bool>;
                     // The legal moves that win material.
                     { game.GainingMoves(state) } -> std::same_as<decltype(game.LegalMoves(state))>;
                     // The material that a move wins, and that it puts at stake.
                     { game.Gain(state, move) } -> std::same_as<Value>;
                     { game.Stake(state, move) } -> std::same_as<Value>;
                     // Static exchange evaluation: what it nets after all replies on its square.
                     { game.StaticExchange(state, move) } -> std::same_as<Value>;
                     // Below G::kMoveClasses. Moves of one class tend to be good or bad together.
                     { game.MoveClass(state, move) } -> std::same_as<size_t>;
                     // Below G::Threats::kPerils: how a move stands to the other side's attacks.
                     { game.Peril(state, game.ThreatsTo(state), move) } -> std::same_as<size_t>;

                     // These two overlook draws by rule. The second counts the replies to a move
                     // that leave no mate in one, up to a most, which stalemate reaches too. It
                     // tries the hint first, and leaves such a reply there.
                     { game.MateInOne(state) } -> std::same_as<std::optional<Move>>;
                     { game.CountParries(state, move, 1, hint) } -> std::same_as<int>;
                     // The greater, the more it costs to show that the side to move has no mate.
                     { game.Initiative(state) } -> std::same_as<int>;

                     // Whether zugzwang is unlikely, and the state after a null move.
                     { game.AllowsNullMove(state) } -> std::same_as<bool>;
                     { game.NullMove(state) } -> std::same_as<typename G::State>;

                     // From endgame tablebases: 1 if the side to move wins, -1 if it loses, or 0.
                     { game.TablebaseResult(state) } -> std::same_as<std::optional<int>>;
                     // The best play in an unfinished game. It is too slow for any but a root.
                     { game.TablebasePlay(state) } -> std::same_as<std::optional<TablebaseLine>>;

                     { decltype(game.LegalMoves(state))::kCapacity } -> std::convertible_to<size_t>;
                   };

}  // namespace cutnode
