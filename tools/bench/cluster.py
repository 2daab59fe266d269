"""./run bench cluster: cutnode-cluster's one-thread workers against one thread alone."""

import argparse
import asyncio
import json
import os
import statistics
import sys
import tempfile
import time
from typing import NamedTuple

from bench import BenchError, WrongAnswerError, programs, slow_motion
from bench.matches import run_study
from cutnode import Client, Position
from cutnode._private_server import PrivateServer
from cutnode.cluster.engine import Settings
from cutnode.cluster.problem import Problem

WHO_WINS = (-1, 1)


class Run(NamedTuple):
    winner: int
    nodes: int
    seconds: float
    """Of the whole command, with the start and end of its servers and of Dask."""


def sign(lower: int, upper: int) -> int:
    if lower <= 0 <= upper and lower != upper:
        raise WrongAnswerError(f"bounds of {lower} and {upper} do not say who wins")
    return (lower > 0) - (upper < 0)


def alone(args: argparse.Namespace) -> Run:
    """A call that nobody watches, since the command line's would spend nodes on estimates."""
    start = time.monotonic()
    with PrivateServer(threads=1, table=args.table) as server, Client(server.address) as engine:
        position = Position(args.game, args.position)
        result = engine.search(position, window=WHO_WINS, no_book=True, pv_limit=1)
    return Run(sign(result.lower, result.upper), result.stats.nodes, time.monotonic() - start)


def on_dask(args: argparse.Namespace) -> Run:
    program = ["env", f"CUTNODE_BIN={programs.BIN}", sys.executable, "-m", "cutnode.cluster"]
    question = [args.game, args.position, "--window={},{}".format(*WHO_WINS), "--no-book"]
    workers = [f"--workers={args.workers}", "--threads=1", f"--table={args.table}"]
    options = [f"--job-time={args.job_seconds}s", "--pv-limit=1", "--json"]
    with tempfile.TemporaryDirectory() as state:
        start = time.monotonic()
        done = programs.run([*program, "solve", *question, *workers, *options, "--state", state])
        seconds = time.monotonic() - start
    if done.returncode != 0:
        raise BenchError(f"a solve ended with status {done.returncode}: {done.stderr.strip()}")
    result = json.loads(done.stdout.splitlines()[-1])
    return Run(sign(result["lower"], result["upper"]), int(result["stats"]["nodes"]), seconds)


def race(args: argparse.Namespace) -> None:
    rounds = [(alone(args), on_dask(args)) for _ in range(args.rounds)]
    if len({run.winner for runs in rounds for run in runs}) != 1:
        raise WrongAnswerError("the runs disagree on who wins")
    base = statistics.median(first.seconds for first, _ in rounds)
    print("| solver | seconds of each run | median nodes | speed |\n|---|--:|--:|--:|")
    names = ["One thread alone", f"{args.workers} one-thread workers"]
    for name, runs in zip(names, zip(*rounds, strict=True), strict=True):
        times = ", ".join(f"{run.seconds:.1f}" for run in runs)
        nodes = statistics.median(run.nodes for run in runs)
        speed = base / statistics.median(run.seconds for run in runs)
        print(f"| {name} | {times} | {nodes:,.0f} | {speed:.2f} |")


def predict(args: argparse.Namespace) -> None:
    problem = Problem(Position(args.game, args.position), b"", WHO_WINS)
    subject = problem.subject
    settings = Settings(subject.game, subject.position, threads=1, table=args.table, no_book=True)
    base = alone(args)
    print(f"One thread alone: {base.nodes:,} nodes. The speed-ups are predictions, not timings.\n")
    print("| workers | jobs | nodes | extra nodes | busy workers | predicted speed-up |")
    print("|--:|--:|--:|--:|--:|--:|")
    for workers in args.predict:
        run = asyncio.run(
            slow_motion.measure(settings, problem.key, problem.window, workers, args.job_seconds)
        )
        if sign(*problem.as_reported(run.bounds)) != base.winner:
            raise WrongAnswerError(f"{workers} workers disagree with one thread on who wins")
        growth = run.nodes / base.nodes
        print(
            f"| {workers} | {run.jobs:,} | {run.nodes:,} | {growth - 1:.0%} "
            f"| {run.busy_workers:.1f} | {run.busy_workers / growth:.1f} |",
            flush=True,
        )


def counts(text: str) -> list[int]:
    return [int(count) for count in text.split(",")]


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="./run bench cluster", description=__doc__)
    add = parser.add_argument
    add("game", nargs="?", default="connect4:7x7", help="to find who wins (default: %(default)s)")
    add("position", nargs="?", default="", help="by default the game's start")
    add("--workers", type=int, default=2, help="default: %(default)s")
    add("--rounds", type=int, default=3, help="default: %(default)s")
    add("--table", default="1GiB", help="of each server (default: %(default)s)")
    add("--job-seconds", type=float, default=2, help="default: %(default)s")
    add(
        "--predict",
        metavar="N,N",
        type=counts,
        help="time nothing, but count the nodes of so many workers, which may exceed the cores",
    )
    args = parser.parse_args(arguments)
    if min(args.workers, args.rounds, args.job_seconds, *args.predict or ()) <= 0:
        parser.error("counts and times must be more than 0")
    os.environ["CUTNODE_BIN"] = str(programs.BIN)
    (predict if args.predict else race)(args)
    return 0


if __name__ == "__main__":
    run_study(main)
