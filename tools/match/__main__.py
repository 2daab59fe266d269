"""Plays `cutnode uci` against Stockfish. Exits with 1 if cutnode made any fault."""

import argparse
import asyncio
import math
import shlex
import sys
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, closing
from pathlib import Path

import chess
import chess.engine
import chess.pgn

from bench.programs import BIN, ROOT, environment
from match import referee, score
from match.referee import Player, TimeControl

START_SECONDS = 60
# For both sides. With its own 10 ms, Stockfish loses many games on time on a busy machine.
OVERHEAD_MS = 30


class MatchError(Exception):
    """The match cannot be played as asked."""


def time_control(text: str) -> TimeControl:
    seconds, _, increment = text.partition("+")
    control = TimeControl(float(seconds), float(increment or 0))
    if not (0 < control.seconds < math.inf and 0 <= control.increment < math.inf):
        raise ValueError(text)
    return control


def setting(text: str) -> tuple[str, str]:
    name, value = text.split("=", 1)
    return name, value


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run match", description=__doc__)
    add = parser.add_argument
    add("--games", type=int, default=100, help="in all (default: %(default)s)")
    add("--clock", type=time_control, default="2+0.02", help="seconds (default: %(default)s)")
    add("--elo", type=int, default=2200, help="the opponent's, or 0 for no limit (default: 2200)")
    add("--opponent", type=shlex.split, default="/usr/games/stockfish", metavar="COMMAND")
    add("--opponent-depth", type=int, metavar="N", help="ends its searches there")
    add("--set", type=setting, action="append", default=[], help="for cutnode: 'UCI_Elo=1500'")
    add("--options", type=shlex.split, default="", help="for cutnode: --options='--threads 2'")
    add("--pgn", type=Path, default=ROOT / "build/match.pgn", help="default: build/match.pgn")
    add("--resume", action="store_true", help="count the games in that file, and add to them")
    args = parser.parse_args(arguments)
    if args.games < 1 or not args.opponent:
        parser.error("a match needs a game and an opponent")
    return args


@asynccontextmanager
async def started(
    command: Sequence[str], settings: chess.engine.ConfigMapping
) -> AsyncIterator[chess.engine.Protocol]:
    """An engine that is ready to move."""
    try:
        async with asyncio.timeout(START_SECONDS):
            transport, engine = await chess.engine.popen_uci(list(command), env=environment())
    except (OSError, chess.engine.EngineError) as error:
        raise MatchError(f"cannot start {command[0]}: {error or 'no answer'}") from None
    try:
        with closing(transport):
            if "Move Overhead" in engine.options:
                await engine.configure({"Move Overhead": OVERHEAD_MS})
            await engine.configure(settings)
            await engine.ping()
            yield engine
    finally:
        await engine.returncode


def replace_file(path: Path, text: str) -> None:
    """So that a match which is killed leaves only whole games."""
    draft = path.with_name(f".{path.name}.new")
    draft.write_text(text, encoding="utf-8")
    if path.exists():
        draft.chmod(path.stat().st_mode)
    draft.replace(path)


async def play_until_fault(args: argparse.Namespace, games: list[chess.pgn.Headers]) -> None:
    """Adds to `games`. After a fault, an engine may be in no state to go on."""
    limit = {"UCI_LimitStrength": True, "UCI_Elo": args.elo} if args.elo else {}
    async with (
        started([str(BIN / "cutnode"), "uci", *args.options], dict(args.set)) as own,
        started(args.opponent, limit) as other,
    ):
        name = other.id.get("name", "an engine") + (f" at {args.elo} Elo" if args.elo else "")
        pair = [Player(score.CUTNODE, own, warns=True), Player(name, other, args.opponent_depth)]
        event = f"cutnode against {name}, {args.clock}"
        event += "".join(f", {option} {value}" for option, value in args.set)
        if any(game["Event"] != event for game in games):
            raise MatchError(f"{args.pgn} holds another match than {event}")
        openings = referee.openings()
        while len(games) < args.games:
            opening, swapped = divmod(len(games), 2)
            players = {chess.WHITE: pair[swapped], chess.BLACK: pair[1 - swapped]}
            game = await referee.play(players, openings[opening % len(openings)], args.clock)
            tags = game.headers
            tags.update(Event=event, Date=time.strftime("%Y.%m.%d"), Round=str(len(games) + 1))
            earlier = args.pgn.read_text(encoding="utf-8") if games else ""
            replace_file(args.pgn, f"{earlier}{game}\n\n")
            games.append(tags)
            print(
                "{Round}. {White} - {Black}: {Result}, {Termination}".format_map(tags), flush=True
            )
            if tags["Termination"] != "normal":
                return


def main(arguments: Sequence[str]) -> int:
    args = parse(arguments)
    try:
        games = score.read(args.pgn) if args.resume and args.pgn.exists() else []
        while len(games) < args.games:
            asyncio.run(play_until_fault(args, games))
    except (MatchError, OSError, chess.engine.EngineError) as error:
        print(f"match: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("match: interrupted; --resume goes on from here", file=sys.stderr)
        return 130
    print(score.summary(games))
    return 0 if score.is_clean(games) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
