"""./run bench marks: holds the marks of cutnode's chess reviews against another engine's verdicts.

The judge calls a move a blunder if it loses 15% of the point by python-chess's "lichess" model.
"""

import argparse
import shlex
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path

import chess
import chess.engine
import chess.pgn

import cutnode
from bench import BenchError, programs
from bench.matches import run_study
from cutnode.messages import Mark

BLUNDER_DROP = 0.15


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run bench marks", description=__doc__)
    add = parser.add_argument
    add("file", type=Path, help="games in PGN")
    add("--games", type=int, default=30, help="the first so many (default: %(default)s)")
    add("--seconds", type=float, default=1, help="cutnode's, for a move (default: %(default)s)")
    add("--threads", default="1", help="cutnode's (default: %(default)s)")
    add("--judge", type=shlex.split, default="/usr/games/stockfish", metavar="COMMAND")
    add("--nodes", type=int, default=1_000_000, help="the judge's (default: %(default)s)")
    return parser.parse_args(arguments)


def verdicts(judge: chess.engine.SimpleEngine, game: chess.pgn.Game, nodes: int) -> Iterator[str]:
    """For each move: "best", "blunder" or "other"."""
    boards = [node.board() for node in [game, *game.mainline()]]
    found = [judge.analyse(board, chess.engine.Limit(nodes=nodes), game=game) for board in boards]
    for node, (before, after) in zip(game.mainline(), pairwise(found), strict=True):
        was, now = (
            each["score"].pov(not node.turn()).wdl(model="lichess").expectation()
            for each in (before, after)
        )
        if before.get("pv", [])[:1] == [node.move]:
            yield "best"
        else:
            yield "blunder" if was - now >= BLUNDER_DROP else "other"


def share(marks: Counter[Mark], *counted: Mark) -> str:
    count = sum(marks[mark] for mark in counted)
    return f"{count} of {marks.total()} ({count / max(marks.total(), 1):.1%})"


def main(arguments: list[str]) -> int:
    args = parse(arguments)
    marks: dict[str, Counter[Mark]] = {name: Counter() for name in ["best", "blunder", "other"]}
    try:
        with (
            args.file.open(encoding="utf-8-sig", errors="replace") as file,
            chess.engine.SimpleEngine.popen_uci(args.judge) as judge,
            programs.serving(programs.BIN, ["--threads", args.threads]) as server,
            cutnode.Client(server.address) as engine,
        ):
            for game in islice(iter(lambda: chess.pgn.read_game(file), None), args.games):
                moves = [move.uci() for move in game.mainline_moves()]
                if not moves:
                    continue
                position = cutnode.Position("chess", game.board().fen()).play(*moves)
                reviews = engine.review(position, time_limit=args.seconds, pv_limit=1)
                for review, verdict in zip(reviews, verdicts(judge, game, args.nodes), strict=True):
                    marks[verdict][review.mark] += 1
    except (OSError, chess.engine.EngineError) as error:
        raise BenchError(str(error)) from None
    grave = Mark.MISTAKE, Mark.BLUNDER
    print(f"The judge's blunders marked as mistakes or worse: {share(marks['blunder'], *grave)}")
    print(f"The judge's best moves with any mark: {share(marks['best'], Mark.INACCURACY, *grave)}")
    return 0


if __name__ == "__main__":
    run_study(main)
