"""What a match's games add up to."""

import math
import statistics
from collections.abc import Sequence
from pathlib import Path

import chess.pgn

from match.referee import Fault

CUTNODE = "cutnode"
WHITES_POINTS = {"1-0": 1.0, "1/2-1/2": 0.5, "0-1": 0.0}
FAULT_NAMES = {
    Fault.ILLEGAL_MOVE: "Illegal moves",
    Fault.CRASH: "Crashes",
    Fault.TIME: "Losses on time",
}


def read(path: Path) -> list[chess.pgn.Headers]:
    with path.open(encoding="utf-8") as file:
        return list(iter(lambda: chess.pgn.read_headers(file), None))


def points(game: chess.pgn.Headers) -> float:
    """cutnode's."""
    white = WHITES_POINTS[game["Result"]]
    return white if game["White"] == CUTNODE else 1 - white


def faults(games: Sequence[chess.pgn.Headers], fault: Fault, *, by_cutnode: bool) -> int:
    return sum(game["Termination"] == fault and (points(game) == 0) == by_cutnode for game in games)


def warnings(games: Sequence[chess.pgn.Headers]) -> int:
    return sum(int(game["Warnings"]) for game in games)


def is_clean(games: Sequence[chess.pgn.Headers]) -> bool:
    return not warnings(games) and not any(faults(games, f, by_cutnode=True) for f in Fault)


def elo(share: float) -> float:
    if not 0 < share < 1:
        return math.copysign(math.inf, share - 0.5)
    return 400 * math.log10(share / (1 - share))


def summary(games: Sequence[chess.pgn.Headers]) -> str:
    scores = [points(game) for game in games]
    share = statistics.fmean(scores)
    margin = 1.96 * statistics.pstdev(scores) / math.sqrt(len(scores))
    lines = [
        f"cutnode scored {sum(scores):g} of {len(scores)}: "
        f"{scores.count(1)} won, {scores.count(0.5)} drawn, {scores.count(0)} lost"
    ]
    if margin > 0:
        low, high = elo(share - margin), elo(share + margin)
        lines.append(f"Elo difference: {elo(share):+.0f} (95%: {low:+.0f} to {high:+.0f})")
    for fault, name in FAULT_NAMES.items():
        own, other = (faults(games, fault, by_cutnode=side) for side in (True, False))
        lines.append(f"{name}: {own} by cutnode, {other} by its opponent")
    lines.append(f"Moves at which cutnode reported trouble with its server: {warnings(games)}")
    return "\n".join(lines)
