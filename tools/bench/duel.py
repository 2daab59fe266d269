"""./run bench duel: plays this build against another, at a fixed time a move."""

import argparse
import math
from pathlib import Path

import cutnode
from bench import programs
from bench.matches import Player, match, run_study


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run bench duel", description=__doc__)
    add = parser.add_argument
    add("game", help="such as connect4:9x7")
    add("other", type=Path, metavar="FOLDER", help="holds the other build's cutnode-server")
    add("--seconds", type=float, default=0.1, help="for a move (default: %(default)s)")
    add("--pairs", type=int, default=50, help="of games, with sides exchanged (default: 50)")
    add("--threads", default="1", help="for each build (default: %(default)s)")
    return parser.parse_args(arguments)


def timed(engine: cutnode.Client, seconds: float) -> Player:
    return lambda position, _seed: engine.search(position, time_limit=seconds).best_move


def main(arguments: list[str]) -> int:
    args = parse(arguments)
    flags = ["--threads", args.threads, "--table", "256MiB"]
    with (
        programs.serving(programs.BIN, flags) as own_server,
        programs.serving(args.other, flags) as other_server,
        cutnode.Client(own_server.address) as own,
        cutnode.Client(other_server.address) as other,
    ):
        players = timed(own, args.seconds), timed(other, args.seconds)
        results = match(own, args.game, *players, max(args.pairs, 1))
    games = results.total()
    score = (results[1] + results[0] / 2) / games
    variance = (results[1] + results[0] / 4) / games - score**2
    print(
        f"This build won {results[1]}, drew {results[0]} and lost {results[-1]}: {score:.1%},"
        f" with a standard error of {math.sqrt(variance / games):.1%}."
    )
    return 0


if __name__ == "__main__":
    run_study(main)
