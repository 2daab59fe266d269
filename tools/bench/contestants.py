"""The programs that are timed. Each run is a fresh process that keeps its table across the set."""

import argparse
import re
import shlex
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

from bench import BenchError, WrongAnswerError, programs
from bench.workloads import Workload

DEFAULT_TABLE = "1GiB"


@dataclass(frozen=True)
class Run:
    """One contestant's pass over one workload."""

    values: list[int]
    seconds: float
    counts: dict[str, int] = field(default_factory=dict)  # Sums, by SearchStats's names.
    wall_clock: bool = False  # Whether `seconds` takes in the process's start and end.
    table: str | None = None
    peak_bytes: int | None = None


@dataclass(frozen=True)
class Cutnode:
    """The real client against a real server, with no book.

    `command` holds the client's options. --threads and --table size the server, and --bin names
    the folder of another build.
    """

    name: str
    command: str

    def run(self, workload: Workload, timeout: float) -> Run:
        parser = argparse.ArgumentParser(prog=self.name, add_help=False, allow_abbrev=False)
        parser.add_argument("--bin", type=Path, default=programs.BIN)
        parser.add_argument("--table", default=DEFAULT_TABLE)
        parser.add_argument("--threads")
        own, options = parser.parse_known_args(shlex.split(self.command))
        threads = ["--threads", own.threads] if own.threads else []

        options += programs.without_books(own.bin)
        with programs.serving(own.bin, ["--table", own.table, *threads]) as server:
            arguments = [*workload.arguments, "--server", server.address, *threads, *options]
            results = programs.solve(own.bin, arguments, timeout)
            peak_bytes = server.peak_bytes()

        counts: Counter[str] = Counter()
        for result in results:
            if not result["exact"]:
                raise WrongAnswerError(f"{result['position']!r} was not solved exactly")
            # The counts are 64-bit, and so strings in proto3 JSON.
            counts.update({k: int(v) for k, v in result["stats"].items() if isinstance(v, str)})
        return Run(
            values=[result["value"] for result in results],
            seconds=sum(result["stats"]["seconds"] for result in results),
            counts=dict(sorted(counts.items())),
            table=own.table,
            peak_bytes=peak_bytes,
        )


@dataclass(frozen=True)
class Twins(Cutnode):
    """Two such runs at once, which share nothing but the machine. It takes their mean time."""

    def run(self, workload: Workload, timeout: float) -> Run:
        with ThreadPoolExecutor() as pool:
            first, second = pool.map(super().run, [workload] * 2, [timeout] * 2)
        return replace(first, seconds=(first.seconds + second.seconds) / 2)


@dataclass(frozen=True)
class Peer:
    """A shell command that reads one position a line and prints one answer a line."""

    name: str
    command: str

    def run(self, workload: Workload, timeout: float) -> Run:
        stdin = "".join(f"{position}\n" for position in workload.positions)
        start = time.perf_counter()
        done = programs.run(["sh", "-c", self.command], stdin, timeout)
        elapsed = time.perf_counter() - start
        if done.returncode != 0:
            raise BenchError(f"it ended with status {done.returncode}: {done.stderr.strip()}")
        lines = [line.strip() for line in done.stdout.splitlines() if line.strip()]
        return read_echoed(lines, workload, elapsed) or read_timed(lines)


def read_echoed(lines: list[str], workload: Workload, elapsed: float) -> Run | None:
    """The run, if the lines are `POSITION VALUE`."""
    values = []
    for line, position in zip(lines, workload.positions, strict=False):
        *echo, value = line.split()
        if echo != position.split() or not re.fullmatch(r"[-+]?\d+", value):
            return None
        values.append(int(value))
    if len(lines) > len(values):
        raise WrongAnswerError(f"{len(lines)} answers to {len(values)} positions")
    return Run(values, elapsed, wall_clock=True)


def read_timed(lines: list[str]) -> Run:
    """The run, from lines of `VALUE SECONDS [NODES]`."""
    answers = []
    for line in lines:
        answer = re.fullmatch(r"([-+]?\d+)\s+(\d*\.?\d+(?:[eE][-+]?\d+)?)(?:\s+(\d+))?", line)
        if not answer:
            raise WrongAnswerError(
                f"cannot read {line!r}: every line must be `VALUE SECONDS [NODES]`,"
                " or every line `POSITION VALUE`"
            )
        answers.append(answer)
    counted = all(answer[3] for answer in answers)
    return Run(
        values=[int(answer[1]) for answer in answers],
        seconds=sum(float(answer[2]) for answer in answers),
        counts={"nodes": sum(int(answer[3]) for answer in answers)} if counted else {},
    )


Contestant = Cutnode | Peer
