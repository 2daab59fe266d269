"""Runs contestants in turn over a workload, and checks every answer."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median

from bench import BenchError, WrongAnswerError
from bench.contestants import Contestant, Run
from bench.workloads import Workload


@dataclass(frozen=True)
class Entry:
    """All the rounds of one contestant on one workload."""

    contestant: Contestant
    runs: list[Run] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.contestant.name

    @property
    def times(self) -> list[float]:
        return [run.seconds for run in self.runs]

    @property
    def seconds(self) -> float:
        return median(self.times)

    def count(self, name: str) -> float | None:
        """The median of a count, if the contestant gives it."""
        counts = [run.counts[name] for run in self.runs if name in run.counts]
        return median(counts) if counts else None


@dataclass(frozen=True)
class Race:
    workload: Workload
    entries: list[Entry]


class Referee:
    """Holds answers to the known values; where there is none, to the first answer given."""

    def __init__(self, workload: Workload) -> None:
        self._positions = workload.positions
        self._known = {
            index: (value, "the known value is")
            for index, value in enumerate(workload.expected)
            if value is not None
        }

    def check(self, name: str, values: Sequence[int]) -> None:
        if len(values) != len(self._positions):
            raise WrongAnswerError(f"{len(values)} answers to {len(self._positions)} positions")
        for index, value in enumerate(values):
            known, source = self._known.setdefault(index, (value, f"{name} said"))
            if value != known:
                position = self._positions[index]
                raise WrongAnswerError(f"{position!r} was given {value}, but {source} {known}")


def race(
    workload: Workload, contestants: Sequence[Contestant], rounds: int, timeout: float
) -> Race:
    """Each round starts with the next contestant, so that drift favours none."""
    entries = [Entry(contestant) for contestant in contestants]
    referee = Referee(workload)
    for number in range(rounds):
        first = number % len(entries)
        for entry in entries[first:] + entries[:first]:
            where = f"{workload.name}, round {number + 1}, {entry.name}"
            try:
                run = entry.contestant.run(workload, timeout)
                referee.check(entry.name, run.values)
            except BenchError as error:
                raise type(error)(f"{where}: {error}") from None
            entry.runs.append(run)
            print(f"{where}: {run.seconds:.3f} s", file=sys.stderr)
    return Race(workload, entries)
