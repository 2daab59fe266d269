"""The command line of cutnode-cluster."""

import argparse
import re
from collections.abc import Callable, Sequence
from pathlib import Path

_SECONDS_IN = {
    name: seconds
    for names, seconds in {
        "ms msec": 0.001,
        "s sec secs second seconds": 1,
        "m min mins minute minutes": 60,
        "h hr hour hours": 3600,
        "d day days": 86_400,
    }.items()
    for name in names.split()
}
_QUANTITY = r"\s*([0-9]+\.?[0-9]*|\.[0-9]+)\s*([a-z]+)\s*"
_INT32 = (-(2**31), 2**31 - 1)


def parse(words: Sequence[str]) -> argparse.Namespace:
    """Ends the program with status 2 if they are wrong."""
    parser = _parser()
    words = list(words)
    while "--window" in words[:-1]:  # argparse would take -1,1 for an option.
        at = words.index("--window")
        words[at : at + 2] = [f"--window={words[at + 1]}"]
    args = parser.parse_intermixed_args(words)
    tls = [args.tls_ca, args.tls_cert, args.tls_key]
    if args.scheduler and args.workers:
        parser.error("--workers makes a local cluster, so give either that or --scheduler")
    if any(tls) and not (all(tls) and str(args.scheduler).startswith("tls://")):
        parser.error("give --tls-ca, --tls-cert and --tls-key together, with a tls:// scheduler")
    if args.book_plies and not args.book_out:
        parser.error("--book-plies needs --book-out")
    return args


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cutnode-cluster",
        usage="%(prog)s solve GAME [POSITION] --state DIR [OPTIONS]",
        description="Solves one position on a Dask cluster. Stop it at any time: the same command "
        "goes on where it stopped.",
        epilog="example: cutnode-cluster solve connect4:7x7 --window -1,1 --state 7x7 --workers 2",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("command", choices=["solve"], help=argparse.SUPPRESS)
    add("game", metavar="GAME", help="connect4:8x6, othello, generated, or a plugin's game")
    add("position", metavar="POSITION", nargs="*", default=[], help="by default the game's start")

    add = parser.add_argument_group("the question").add_argument
    add("--moves", action="append", default=[], help="play these first, apart by commas or spaces")
    add(
        "--plugin", metavar="FILE", type=_file, help="the game's library; it is sent to the workers"
    )
    add("--window", metavar="LOW,HIGH", type=_window, help="find the value only if it lies between")
    add("--guess", metavar="N", type=_whole(*_INT32), help="the first test value")
    add("--no-book", action="store_true", help="the servers use no opening book")

    add = parser.add_argument_group("the run").add_argument
    add("--state", metavar="DIR", type=_path, required=True, help="keeps every finished job")
    add("--time", type=_duration, help="stop this run after so long: 90s, 1h30m")
    add("--job-time", metavar="TIME", type=_duration, default=2.0, help="a job's limit; default 2s")
    add("--json", action="store_true", help="print the result as a SearchResult")
    add("--pv-limit", metavar="N", type=_whole(1, _INT32[1]), default=0, help="cut the line")
    add("--book-out", metavar="FILE", type=_path, help="write what is proven as an opening book")
    add("--book-plies", metavar="N", type=_whole(0, 1000), default=0,
        help="for the book, also solve every position up to N moves on")  # fmt: skip

    add = parser.add_argument_group("the cluster").add_argument
    add("--workers", metavar="N", type=_whole(1, 256), help="of a local cluster; default 1")
    add("--scheduler", metavar="ADDRESS", type=_address, help="use this Dask scheduler's workers")
    add("--threads", metavar="N", type=_whole(1, 256), help="of each worker's server")
    add("--table", metavar="SIZE", help="of each worker's server: 512MiB, 16GiB")
    add("--tls-ca", metavar="FILE", type=_file, help="the authority of the cluster's certificates")
    add("--tls-cert", metavar="FILE", type=_file, help="this manager's certificate")
    add("--tls-key", metavar="FILE", type=_file, help="its key")
    return parser


def _whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not re.fullmatch(r"\s*[-+]?[0-9]{1,20}\s*", text) or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"{text!r} is no whole number from {least} to {most}")
        return int(text)

    return read


def _window(text: str) -> tuple[int, int]:
    ends = text.replace(",", " ").split()
    if len(ends) != 2:
        raise argparse.ArgumentTypeError(f"{text!r} is not LOW,HIGH, such as -1,1")
    low, high = map(_whole(*_INT32), ends)
    if low >= high:
        raise argparse.ArgumentTypeError("LOW must be less than HIGH; -1,1 asks who wins")
    return low, high


def _duration(text: str) -> float:
    parts = re.findall(_QUANTITY, text.lower())
    if re.sub(_QUANTITY, "", text.lower()) or any(unit not in _SECONDS_IN for _, unit in parts):
        raise argparse.ArgumentTypeError(f"{text!r} is not a time with a unit, like 1.5s or 2h")
    seconds = sum(float(number) * _SECONDS_IN[unit] for number, unit in parts)
    if seconds < 0.001:
        raise argparse.ArgumentTypeError("the time must be at least 1ms")
    return seconds


def _path(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(text)


def _file(text: str) -> Path:
    try:
        with _path(text).open("rb") as file:
            if not file.read(1):
                raise argparse.ArgumentTypeError(f"{text!r} is empty")
    except OSError as error:
        raise argparse.ArgumentTypeError(f"cannot read {text!r}: {error.strerror}") from None
    return Path(text)


def _address(text: str) -> str:
    port = re.fullmatch(r"(?:[a-z]+://)?(?:[\w.-]+|\[[0-9a-fA-F:.]+\]):([0-9]{1,5})", text)
    if not port or not 0 < int(port[1]) < 65_536:
        raise argparse.ArgumentTypeError(f"{text!r} is not an address like tcp://HOST:8786")
    return text
