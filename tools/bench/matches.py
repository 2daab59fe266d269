"""Games between two players, and what else the studies that use the Python client share."""

import random
import sys
from collections import Counter
from collections.abc import Callable
from typing import NoReturn

import cutnode
from bench import BenchError
from cutnode.messages import OutcomeKind

# Gives its move. The seed is the game's.
Player = Callable[[cutnode.Position, int], str]

OPENING_PLIES = 2


def play(engine: cutnode.Client, game: str, players: tuple[Player, Player], seed: int) -> int:
    """1 if the first player wins, -1 if the second does, and else 0."""
    position = cutnode.Position(game)
    now = engine.describe(position)
    first, dice = now.side_to_move, random.Random(seed)
    while not now.game_over:
        if len(position.moves) < OPENING_PLIES:
            move = dice.choice(now.legal_moves)
        else:
            move = players[now.side_to_move != first](position, seed)
        position = position.play(move)
        now = engine.describe(position)
    outcome = engine.search(position).outcome
    if outcome is None or outcome.kind == OutcomeKind.SCORE:
        raise BenchError(f"{game} has no winner")
    if outcome.kind != OutcomeKind.WIN:
        return 0
    return 1 if outcome.side == first else -1


def match(
    engine: cutnode.Client, game: str, one: Player, other: Player, pairs: int
) -> Counter[int]:
    """The results of `one`. Each seed is played twice, with the sides exchanged."""
    results: Counter[int] = Counter()
    for seed in range(1, pairs + 1):
        results[play(engine, game, (one, other), seed)] += 1
        results[-play(engine, game, (other, one), seed)] += 1
    return results


def run_study(main: Callable[[list[str]], int]) -> NoReturn:
    try:
        sys.exit(main(sys.argv[1:]))
    except (BenchError, cutnode.Error) as error:
        print(f"bench: {error}", file=sys.stderr)
        sys.exit(getattr(error, "exit_status", BenchError.exit_status))
