"""./run bench isolation: one caller's short calls, alone and beside a caller that misbehaves."""

import argparse
import json
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from subprocess import DEVNULL
from typing import Any

import cutnode
from bench import BenchError, programs
from bench.matches import run_study

# Misbehaves towards the server at this address for as long as the context lasts.
Neighbour = Callable[[str], AbstractContextManager[None]]

SERVER_FLAGS = ["--table", "64MiB", "--request-memory", "64MiB"]
SHORT_CALLS = ["connect4", "121212", "--rate", "100", "--warmup", "1s"]
MOST_SLOWDOWN = 5


def load(address: str, *flags: str) -> list[str]:
    return [str(programs.BIN / "cutnode"), "load", *flags, "--connections=1", "--server", address]


@contextmanager
def nobody(_: str) -> Iterator[None]:
    yield


def flood(*workload: str) -> Neighbour:
    @contextmanager
    def neighbour(address: str) -> Iterator[None]:
        with programs.started(load(address, *workload, "--cold", "--duration", "1h"), DEVNULL):
            yield

    return neighbour


@contextmanager
def stall(address: str) -> Iterator[None]:
    """Starts large batches until the server is out of memory, and reads none to its end."""
    positions = [cutnode.Position("tree", "[1,2]" + " " * 40)] * 100_000
    with cutnode.Client(address, retries=0) as client, ExitStack() as streams:
        try:
            for _ in range(20):
                next(streams.enter_context(client.batch(positions)))
        except cutnode.OverloadedError:
            pass
        yield


NEIGHBOURS: dict[str, Neighbour] = {
    "Nobody": nobody,
    "140 long searches at once": flood("connect4:9x9", "--concurrency", "140", "--retry"),
    "500 searches of 1 s a second": flood("connect4:9x9", "--time", "1s", "--rate", "500"),
    "Unread batches that fill the memory": stall,
}


def measure(neighbour: Neighbour, duration: str) -> dict[str, Any]:
    with programs.serving(programs.BIN, SERVER_FLAGS) as server, neighbour(server.address):
        done = programs.run(load(server.address, *SHORT_CALLS, "--duration", duration, "--json"))
    if done.returncode != 0:
        raise BenchError(f"cutnode load ended with status {done.returncode}: {done.stderr.strip()}")
    report: dict[str, Any] = json.loads(done.stdout)["workloads"][0]
    return report


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="./run bench isolation",
        description=__doc__,
        epilog=f"Exits with 1 if a call fails, or a p99 is over {MOST_SLOWDOWN} times the first.",
    )
    parser.add_argument("--duration", default="10s", help="of each row (default: %(default)s)")
    duration = parser.parse_args(arguments).duration
    print("| beside | answered | p99 | against alone |\n| --- | --: | --: | --: |")
    holds, alone = True, None
    for name, neighbour in NEIGHBOURS.items():
        report = measure(neighbour, duration)
        answered, p99 = report["statuses"].get("OK", 0), report["latency_seconds"]["p99"]
        alone = alone or p99
        figures = f"{answered} of {report['calls']} | {p99 * 1000:.2f} ms | {p99 / alone:.1f}"
        print(f"| {name} | {figures} |", flush=True)
        holds &= answered == report["calls"] and p99 <= MOST_SLOWDOWN * alone
    return int(not holds)


if __name__ == "__main__":
    run_study(main)
