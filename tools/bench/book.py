"""./run bench book: how long a player of 7x6 Connect Four waits, with the built-in book."""

import argparse
import random
import statistics
from collections.abc import Iterator
from contextlib import contextmanager

import cutnode
from bench import BenchError, WrongAnswerError, programs
from bench.matches import run_study
from cutnode.messages import SearchResult

GAME = "connect4"
RANDOM_OPENING_PLIES = 4
CHANCE_OF_A_SLIP = 0.05
HARDEST_KEPT = 20

PEER_HELP = (
    "another solver. For each line, which is a position, it prints its seconds and then the value"
    " of each legal move, from the left"
)


@contextmanager
def fresh_engine() -> Iterator[cutnode.Client]:
    with (
        programs.serving(programs.BIN, ["--threads", "2", "--table", "1GiB"]) as server,
        cutnode.Client(server.address) as engine,
    ):
        yield engine


def search(engine: cutnode.Client, text: str, *, all_moves: bool) -> SearchResult:
    result = engine.search(cutnode.Position(GAME, text), all_moves=all_moves, pv_limit=1)
    if not result.exact:
        raise WrongAnswerError(f"{text!r} was not solved exactly")
    return result


def seconds_of(result: SearchResult) -> float:
    assert result.stats is not None
    return result.stats.seconds


def is_over(engine: cutnode.Client, text: str) -> bool:
    return engine.describe(cutnode.Position(GAME, text)).game_over


def random_position(engine: cutnode.Client, stones: int, dice: random.Random) -> str:
    """Unfinished."""
    text = ""
    while len(text) < stones:
        text += dice.choice(engine.describe(cutnode.Position(GAME, text)).legal_moves)
        text = "" if is_over(engine, text) else text
    return text


def strong_game(engine: cutnode.Client, dice: random.Random) -> list[str]:
    """The positions of a game that opens at random, and then has a slip now and then."""
    positions = [""]
    opening = dice.randint(0, RANDOM_OPENING_PLIES)
    while not is_over(engine, text := positions[-1]):
        moves = search(engine, text, all_moves=True).moves
        slips = len(text) < opening or dice.random() < CHANCE_OF_A_SLIP
        choices = sorted(move.move for move in moves if slips or move.value == moves[0].value)
        positions.append(text + dice.choice(choices))
    return positions[:-1]


def time_openings(count: int, dice: random.Random) -> None:
    with fresh_engine() as engine:
        texts = [random_position(engine, dice.randint(0, 7), dice) for _ in range(count)]
        times = [1000 * seconds_of(search(engine, text, all_moves=True)) for text in texts]
    print(
        f"Every move of {count} positions of up to 7 stones:"
        f" a median of {statistics.median(times):.3f} ms, and at most {max(times):.3f} ms"
    )


def time_worst(count: int, dice: random.Random) -> None:
    """Hard positions have hard neighbours, so it also tries changes to the hardest so far."""
    with fresh_engine() as engine:
        times: dict[str, float] = {}
        for attempt in range(count):
            text = random_position(engine, dice.randint(10, 12), dice)
            if attempt > count // 4:
                hard = dice.choice(sorted(times, key=times.__getitem__)[-HARDEST_KEPT:])
                place = dice.randrange(len(hard))
                text = hard[:place] + dice.choice("1234567") + hard[place + 1 :]
            try:
                times.setdefault(text, seconds_of(search(engine, text, all_moves=False)))
            except cutnode.InvalidInputError:
                continue
    alone = []
    for text in sorted(times, key=times.__getitem__)[-HARDEST_KEPT:]:
        with fresh_engine() as engine:
            alone.append((seconds_of(search(engine, text, all_moves=False)), text))
    seconds, text = max(alone)
    print(f"The slowest best move among {len(times)} positions: {seconds:.2f} s, for {text}")


def time_games(count: int, peer: str | None, dice: random.Random) -> None:
    with fresh_engine() as engine:
        texts = [text for _ in range(count) for text in strong_game(engine, dice)]
    with fresh_engine() as engine:
        results = [search(engine, text, all_moves=True) for text in texts]
    print(
        f"Every move of the {len(texts)} positions of {count} strong games:"
        f" {sum(map(seconds_of, results)):.2f} s"
    )
    if peer is None:
        return
    done = programs.run(["sh", "-c", peer], "".join(f"{text}\n" for text in texts))
    answers = [line.split() for line in done.stdout.splitlines()]
    if done.returncode != 0 or len(answers) != len(texts):
        raise BenchError(f"the peer gave {len(answers)} answers: {done.stderr.strip()}")
    for text, result, answer in zip(texts, results, answers, strict=True):
        values = [str(move.value) for move in sorted(result.moves, key=lambda move: move.move)]
        if values != answer[1:]:
            raise WrongAnswerError(f"{text!r}: cutnode gives {values}, and the peer {answer[1:]}")
    print(f"The peer, with the same values: {sum(float(answer[0]) for answer in answers):.2f} s")


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="./run bench book", description=__doc__)
    add = parser.add_argument
    add("--openings", type=int, default=2000, help="positions to score (default: %(default)s)")
    add(
        "--tries", type=int, default=2000, help="in the hunt for the slowest (default: %(default)s)"
    )
    add("--games", type=int, default=50, help="to score every move of (default: %(default)s)")
    add("--peer", metavar="COMMAND", help=PEER_HELP)
    add("--seed", type=int, default=1, help="default: %(default)s")
    args = parser.parse_args(arguments)
    if args.openings > 0:
        time_openings(args.openings, random.Random(args.seed))
    if args.tries > 0:
        time_worst(args.tries, random.Random(args.seed))
    if args.games > 0:
        time_games(args.games, args.peer, random.Random(args.seed))
    return 0


if __name__ == "__main__":
    run_study(main)
