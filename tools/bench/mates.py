"""./run bench mates: counts the chess problems whose shortest mate is proven in time.

Each search has one thread and a cold table, and is told the listed length as its mate limit. Exits
with 1 if a listed mate is said not to exist.
"""

import argparse
import random
import re
import shlex
from collections import Counter, defaultdict
from contextlib import ExitStack
from pathlib import Path

import chess
import chess.engine

import cutnode
from bench import BenchError, programs
from bench.matches import run_study

COLUMNS = ["problems", "shortest proven", "a mate proven"]
PEER_COLUMN = "seen by the peer"


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run bench mates", description=__doc__)
    add = parser.add_argument
    add("file", type=Path, help="EPD with `bm #N` or `dm N`, such as matetrack.epd")
    add("--moves", type=int, nargs=2, default=[5, 12], metavar="N", help="default: 5 12")
    add("--count", type=int, default=100, help="drawn at random (default: %(default)s)")
    add("--seed", type=int, default=1, help="of that draw (default: %(default)s)")
    add("--seconds", type=float, default=3, help="for a problem (default: %(default)s)")
    add("--peer", type=shlex.split, metavar="COMMAND", help="a UCI engine that gets the same time")
    return parser.parse_args(arguments)


def sample(args: argparse.Namespace) -> list[tuple[str, int]]:
    """Boards, each with the length of its mate."""
    try:
        text = args.file.read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        raise BenchError(str(error)) from None
    listed = re.findall(r"(?m)^((?:\S+ ){4}).*?(?:bm #|dm )(\d+)", text)
    least, most = args.moves
    problems = [(board, int(moves)) for board, moves in listed if least <= int(moves) <= most]
    if not problems:
        raise BenchError(f"{args.file} lists no mate in {least} to {most}")
    random.Random(args.seed).shuffle(problems)
    return problems[: args.count]


def peer_sees(peer: chess.engine.SimpleEngine, board: str, moves: int, seconds: float) -> bool:
    limit = chess.engine.Limit(mate=moves, time=seconds)
    found = peer.analyse(chess.Board(board), limit, game=board)
    return found["score"].relative >= chess.engine.Mate(moves)


def main(arguments: list[str]) -> int:
    args = parse(arguments)
    problems = sample(args)
    rows: defaultdict[int, Counter[str]] = defaultdict(Counter)
    denied = 0
    with ExitStack() as stack:
        flags = ["--threads", "1", "--table", "256MiB"]
        server = stack.enter_context(programs.serving(programs.BIN, flags))
        engine = stack.enter_context(cutnode.Client(server.address))
        peer = args.peer and stack.enter_context(chess.engine.SimpleEngine.popen_uci(args.peer))
        for board, moves in problems:
            position = cutnode.Position("chess", board)
            found = engine.search(
                position, mate_limit=moves, time_limit=args.seconds, cold=True, pv_limit=1
            )
            mates = found.lower > 0
            rows[moves].update(dict(zip(COLUMNS, [1, mates and found.exact, mates], strict=True)))
            rows[moves][PEER_COLUMN] += bool(peer and peer_sees(peer, board, moves, args.seconds))
            if not mates and found.stop_reason != cutnode.StopReason.TIME:
                print(f"no mate in {moves}: {board}")
                denied += 1
    columns = COLUMNS + [PEER_COLUMN] * bool(args.peer)
    print(f"| mate in | {' | '.join(columns)} |\n|{' --: |' * (len(columns) + 1)}")
    for name, row in [*sorted(rows.items()), ("all", sum(rows.values(), Counter[str]()))]:
        print(f"| {name} | {' | '.join(str(int(row[column])) for column in columns)} |")
    return int(denied > 0)


if __name__ == "__main__":
    run_study(main)
