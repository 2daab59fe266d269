"""Turns a workload's name into positions, with their answers where those are known."""

import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench import BenchError, programs

HELP = """\
workloads, as [GAME=]SOURCE[:LINES], where GAME is connect4 unless given:
  Test_L1_R2:100     the first 100 lines of a suite in $CUTNODE_SUITES
  Test_L1_R3:21-40   its lines 21 to 40
  othello=fforum-40-59.obf:10
                     the same for another game
  empty              the game's start; connect4:6x6=empty is that of another board
  openings           40 random Connect Four positions of 9 to 12 stones, all nearly level
  connect4:9x4=openings
                     a few of that board; there are 9x4, 9x5, 6x9, 8x7 and 10x6
  trees              10 large prescribed trees with first_best 0.9
  generated=width=4,depth=20,seed=3
                     one generated tree
  GAME=FILE          any file that `cutnode solve GAME --file FILE` reads
"""

FOLDER = Path(__file__).parent

# On 7x6 the first player wins with the last stone.
START_VALUES = {"connect4": 1, "connect4:7x6": 1}


@dataclass(frozen=True)
class Workload:
    name: str
    arguments: tuple[str, ...]  # What `cutnode solve` takes to solve it.
    positions: tuple[str, ...]  # In canonical notation, for peers.
    expected: tuple[int | None, ...]


def suites_folder() -> Path | None:
    folder = os.environ.get("CUTNODE_SUITES")
    return Path(folder) if folder else None


def find_file(game: str, source: str) -> Path:
    if source == "trees":
        return FOLDER / "trees.txt"
    if source == "openings":
        file = FOLDER / "openings" / f"{game.partition(':')[2] or '7x6'}.txt"
        if not game.startswith("connect4") or not file.is_file():
            raise BenchError(f"there are no openings of {game}")
        return file
    places = [Path(source)]
    if suites := suites_folder():
        places.append(suites / game.partition(":")[0] / source)
    for place in places:
        if place.is_file():
            return place
    hint = "" if suites else "; for a public suite, set CUTNODE_SUITES to its folder"
    raise BenchError(f"there is no file {' or '.join(map(str, places))}{hint}")


def excerpt(file: Path, first: int, last: int, scratch: Path) -> Path:
    """A copy of the file with only those lines, which keep their numbers for error messages."""
    lines = file.read_bytes().splitlines(keepends=True)
    if not 1 <= first <= last <= len(lines):
        raise BenchError(f"{file} has lines 1 to {len(lines)}, not {first} to {last}")
    copy = Path(tempfile.mkdtemp(dir=scratch), file.name)
    copy.write_bytes(b"\n" * (first - 1) + b"".join(lines[first - 1 : last]))
    return copy


def read(name: str, scratch: Path) -> Workload:
    parts = re.fullmatch(r"(?:([\w:]+)=)?(.+?)(?::(?:(\d+)-)?(\d+))?", name)
    if not parts:
        raise BenchError("this names nothing")
    game, source, first, last = parts.groups()
    game = game or "connect4"
    if source == "empty":
        return Workload(name, (game,), ("",), (START_VALUES.get(game),))
    if game == "generated" and "=" in source:
        arguments: tuple[str, ...] = (game, source)
    else:
        game = "generated" if source == "trees" else game
        file = find_file(game, source)
        if last:
            file = excerpt(file, int(first or 1), int(last), scratch)
        arguments = (game, "--file", str(file))
    # Only the server knows each game's notation: a search of one node has it read the file.
    results = programs.solve(programs.BIN, [*arguments, "--nodes", "1", "--table", "1MiB"])
    if not results:
        raise BenchError(f"{source} holds no position")
    positions = tuple(result["position"] for result in results)
    expected = tuple((result.get("expected") or {}).get("value") for result in results)
    return Workload(name, arguments, positions, expected)


def load(name: str, scratch: Path) -> Workload:
    """The workload of that name. It may refer to files made in `scratch`."""
    try:
        return read(name, scratch)
    except BenchError as error:
        raise BenchError(f"workload {name!r}: {error}") from None
