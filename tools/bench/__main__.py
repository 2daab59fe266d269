"""The command line of ./run bench."""

import argparse
import shlex
import signal
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from bench import BenchError, programs, report, studies, workloads
from bench.contestants import Contestant, Cutnode, Peer
from bench.race import Race, race

STUDIES = {
    "speed": "Times cutnode and any peers in alternation, and checks every answer.",
    "design": "Compares split policies, parallel probes and drivers; rates the prediction.",
    "threads": "Compares the gain of two threads with that of two separate solves.",
    "scaling": "Counts work and critical path by threads, and predicts the speed-up.",
}

OTHER_STUDIES = """\
other studies, each with its own --help:
  ./run bench design     split policies, parallel probes, drivers, the prediction's accuracy
  ./run bench threads    two threads against two separate solves, round by round
  ./run bench scaling    extra nodes and predicted speed-up on 1 to 64 threads
  ./run bench skill      matches between the levels of --skill
  ./run bench isolation  short calls beside a caller that floods or stalls
  ./run bench book       how soon the built-in book answers, beside a peer
  ./run bench cluster    cutnode-cluster's workers against one thread
  ./run bench duel       a match against another build, at a fixed time a move
  ./run bench mates      how many chess problems get their shortest mate proven in time
  ./run bench marks      the marks of chess reviews, against Stockfish's verdicts
  ./run bench proofs     the time and size of proofs, beside their solves
  ./run bench kernels    microbenchmarks of the table and the games

A peer reads one position a line, where an empty line is the start, and prints for each
`VALUE SECONDS [NODES]`. One that prints `POSITION VALUE` is timed by the wall clock.

"""


def named(text: str) -> tuple[str, str]:
    name, equals, command = text.partition("=")
    if not name or not equals:
        raise argparse.ArgumentTypeError(f"{text!r} does not start with NAME=")
    shlex.split(command)  # Refuses an unclosed quote.
    return name, command


def count(text: str) -> int:
    if not text.strip().isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def counts(text: str) -> list[int]:
    return list(dict.fromkeys(map(count, text.split(","))))


def parse(study: str, arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./run bench" + ("" if study == "speed" else f" {study}"),
        description=STUDIES[study],
        epilog=(OTHER_STUDIES if study == "speed" else "") + workloads.HELP,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("workloads", nargs="*", metavar="WORKLOAD", help="what to solve; see below")
    if study == "speed":
        add("--threads", type=counts, help="cutnode on each of these (default: 1,2)")
        add(
            "--cutnode",
            type=named,
            action="append",
            metavar="NAME=OPTIONS",
            help="cutnode with these client options, and --bin FOLDER for another build",
        )
        add("--peer", type=named, action="append", metavar="NAME=COMMAND", help="another solver")
    elif study == "design":
        add("--threads", type=count, default=2, help="for the parallel searches (default: 2)")
        add("--only", action="append", choices=studies.DESIGN, help="just this comparison")
    elif study == "scaling":
        add("--threads", type=counts, default="1,2,4,8,16,32,64", help="default: %(default)s")
    add("--options", default="", help="for every cutnode (default: --options='--table 1GiB')")
    add("--rounds", type=count, default=3, help="runs of each contestant (default: 3)")
    add("--timeout", type=float, default=3600, help="seconds for one run (default: %(default)s)")
    add("--out", type=Path, default=programs.ROOT / "build/bench", help="default: build/bench")
    return parser.parse_intermixed_args(arguments)


def default_workloads(study: str, args: argparse.Namespace) -> list[str]:
    has_suites = workloads.suites_folder() is not None
    if study != "speed":
        return ["Test_L1_R2:30" if has_suites else "openings:10", "trees:2"]
    if has_suites:
        return ["Test_L1_R2:100"]
    return ["openings"] if args.peer else ["openings", "trees"]


def chosen_contestants(args: argparse.Namespace) -> list[Contestant]:
    contestants: list[Contestant] = [
        *map(studies.on_threads, args.threads or ([] if args.cutnode else [1, 2])),
        *(Cutnode(*pair) for pair in args.cutnode or []),
        *(Peer(*pair) for pair in args.peer or []),
    ]
    if len({contestant.name for contestant in contestants}) < len(contestants):
        raise BenchError("give each contestant a name of its own")
    return contestants


def conduct(study: str, args: argparse.Namespace, scratch: Path) -> report.Report:
    names = args.workloads or default_workloads(study, args)
    loaded = [workloads.load(name, scratch) for name in names]

    def racer(contestants: Sequence[Contestant]) -> list[Race]:
        field = [
            replace(c, command=f"{c.command} {args.options}".strip())
            if isinstance(c, Cutnode)
            else c
            for c in contestants
        ]
        return [race(workload, field, args.rounds, args.timeout) for workload in loaded]

    if study == "design":
        return studies.design(racer, args.threads, args.only or list(studies.DESIGN))
    if study == "threads":
        return studies.two_threads(racer)
    if study == "scaling":
        return studies.scaling(racer, args.threads)
    return studies.speed(racer, chosen_contestants(args))


def main(arguments: list[str]) -> int:
    study = arguments.pop(0) if arguments and arguments[0] in STUDIES else "speed"
    args = parse(study, arguments)
    try:
        args.out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            findings = conduct(study, args, Path(scratch))
        print(report.write(findings, args.out / study), end="")
    except (BenchError, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return error.exit_status if isinstance(error, BenchError) else BenchError.exit_status
    print(f"bench: wrote {args.out / study}.md, .json and .png", file=sys.stderr)
    return 0


if __name__ == "__main__":
    # Leaving by an exception ends the servers and peers that are running.
    for ending in signal.SIGHUP, signal.SIGINT, signal.SIGTERM:
        signal.signal(ending, lambda number, _: sys.exit(128 + number))
    sys.exit(main(sys.argv[1:]))
