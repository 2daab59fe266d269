"""./run bench skill: plays each level against the one below it, and a beginner against level 1."""

import argparse
import random

import cutnode
from bench import programs
from bench.matches import Player, match, run_study
from cutnode.messages import MoveScore

BEGINNER = 0
FULL_SKILL = 10


def beginner(engine: cutnode.Client) -> Player:
    """Wins at once if it can, and else avoids losing at once. Otherwise it plays at random: in a
    game that counts material or discs, among the half of the moves that look better at a glance."""

    def ends_at(move: MoveScore, plies: int) -> bool:
        return move.outcome is not None and move.outcome.plies == plies

    def choose(position: cutnode.Position, seed: int) -> str:
        moves = engine.search(position, all_moves=True, depth_limit=2, cold=True, threads=1).moves
        wins = [move for move in moves if move.value > 0 and ends_at(move, 1)]
        safe = [move.move for move in moves if not (move.value < 0 and ends_at(move, 2))]
        if wins or not safe:
            return moves[0].move
        if any(move.outcome and move.outcome.unit for move in moves):
            glance = engine.search(position, all_moves=True, only_moves=safe, depth_limit=1).moves
            safe = [move.move for move in glance[: (len(glance) + 1) // 2]]
        return random.Random(f"{seed} {position.moves}").choice(sorted(safe))

    return choose


def at_level(engine: cutnode.Client, level: int, nodes: int) -> Player:
    if level == BEGINNER:
        return beginner(engine)
    limit: cutnode.SearchOptions = {"node_limit": nodes, "cold": True, "threads": 1}
    options = limit if level == FULL_SKILL else {}
    return lambda position, seed: (
        engine.search(position, **(options | {"skill": level, "seed": seed})).best_move
    )


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./run bench skill",
        description="Plays each level against the one below it, and a beginner against level 1. "
        "The games are the same on every run. Exits with 1 unless the stronger wins each match.",
    )
    add = parser.add_argument
    add("game", nargs="?", default="connect4", help="default: %(default)s")
    add("--pairs", type=int, default=50, help="of games in a match (default: %(default)s)")
    add(
        "--nodes", type=int, default=2_000_000, help="for a move at level 10 (default: %(default)s)"
    )
    levels = range(1, FULL_SKILL + 1)
    add(
        "--levels",
        type=int,
        nargs="+",
        choices=levels,
        default=levels,
        metavar="LEVEL",
        help="only the matches that these must win; 1 names the beginner's",
    )
    return parser.parse_args(arguments)


def main(arguments: list[str]) -> int:
    args = parse(arguments)
    print("| match | won | drawn | lost | score |\n| --- | --: | --: | --: | --: |")
    holds = True
    with (
        programs.serving(programs.BIN, ["--threads", "1", "--table", "64MiB"]) as server,
        cutnode.Client(server.address) as engine,
    ):
        for level in args.levels:
            pair = (BEGINNER, 1) if level == 1 else (level, level - 1)
            one, other = (at_level(engine, each, args.nodes) for each in pair)
            results = match(engine, args.game, one, other, max(args.pairs, 1))
            won, drawn, lost = results[1], results[0], results[-1]
            score = (won + drawn / 2) / results.total()
            name = f"{pair[0] or 'Beginner'} against {pair[1]}"
            print(f"| {name} | {won} | {drawn} | {lost} | {score:.0%} |", flush=True)
            holds &= won > lost
    return int(not holds)


if __name__ == "__main__":
    run_study(main)
