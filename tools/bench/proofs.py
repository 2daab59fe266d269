"""./run bench proofs: what a proof costs beside its solve, with no book and an empty table."""

import argparse
import json
import math
import shlex
import statistics
import tempfile
from dataclasses import astuple, dataclass
from pathlib import Path

from bench import WrongAnswerError, programs, tables, workloads
from bench.matches import run_study

OWN_WORKLOADS = ["openings", "connect4:6x6=empty"]
SUITE_WORKLOADS = ["Test_L2_R2:200", "Test_L1_R2:30", "Test_L1_R3:3"]


@dataclass(frozen=True)
class Costs:
    """Of all the positions of a workload. Times are in seconds."""

    solve: float
    build: float
    check: float
    size: float


def measure(workload: workloads.Workload, options: list[str]) -> Costs:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "proof")  # A folder, if the workload is a list.
        results = programs.solve(programs.BIN, [*workload.arguments, *options, "--proof", str(out)])
        files = sorted(out.iterdir(), key=lambda file: int(file.stem)) if out.is_dir() else [out]
        checked = programs.run([programs.BIN / "cutnode-verify", "--json", *files])
    if checked.returncode != 0:
        raise WrongAnswerError(f"{workload.name}: a proof does not hold")
    claims = [json.loads(line) for line in checked.stdout.splitlines()]
    for claim, value in zip(claims, workload.expected, strict=True):
        lower = -math.inf if claim["lower"] is None else claim["lower"]
        upper = math.inf if claim["upper"] is None else claim["upper"]
        if value is not None and not lower <= value <= upper:
            raise WrongAnswerError(f"{claim['position']!r}: the proof denies the value {value}")
    return Costs(
        solve=sum(result["stats"]["seconds"] for result in results),
        build=sum(result["proof"]["seconds"] for result in results),
        check=sum(claim["seconds"] for claim in claims),
        size=sum(claim["bytes"] for claim in claims),
    )


def row(name: str, rounds: list[Costs]) -> str:
    median = Costs(*map(statistics.median, zip(*map(astuple, rounds), strict=True)))
    return (
        f"| {tables.escaped(name)} | {median.solve:.3f} | {median.build:.3f}"
        f" | {median.build / median.solve:.1f} | {median.size / 2**20:.2f} | {median.check:.3f} |"
    )


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="./run bench proofs",
        description=__doc__,
        epilog=workloads.HELP,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("workloads", nargs="*", metavar="WORKLOAD", help="what to prove; see below")
    add("--threads", type=int, default=2, help="default: %(default)s")
    add("--rounds", type=int, default=3, help="to take the median of (default: %(default)s)")
    add("--options", type=shlex.split, default="", help="such as --options='--window=-1,1'")
    args = parser.parse_intermixed_args(arguments)
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")

    defaults = OWN_WORKLOADS + (SUITE_WORKLOADS if workloads.suites_folder() else [])
    options = ["--cold", "--threads", str(args.threads), *args.options]
    if not any(option.startswith("--table") for option in options):
        options += ["--table", "1GiB"]
    with tempfile.TemporaryDirectory() as scratch:
        loaded = [workloads.load(name, Path(scratch)) for name in args.workloads or defaults]
        print("| workload | solve, s | build, s | build / solve | size, MiB | check, s |")
        print("| --- | --: | --: | --: | --: | --: |")
        for workload in loaded:
            rounds = [measure(workload, options) for _ in range(args.rounds)]
            print(row(workload.name, rounds), flush=True)
    return 0


if __name__ == "__main__":
    run_study(main)
