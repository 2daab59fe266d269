"""What the user sees: progress on standard error, and the result on standard output."""

import json
import logging
import shutil
import sys
import textwrap
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from google.protobuf import json_format

from cutnode import Description, OutcomeKind, SearchResult, StopReason
from cutnode._wire import new
from cutnode.cluster.jobs import Bounds, Report

_SECONDS_BETWEEN_LOG_LINES = 10


def printable(text: str) -> str:
    """With its control characters spelled out, so that it cannot drive a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


@dataclass
class _Load:
    since: float
    jobs: int = 0
    nodes: int = 0
    busy_seconds: float = 0
    job_since: float | None = None

    def share(self, now: float) -> str:
        busy = self.busy_seconds + now - (self.job_since or now)
        return f"{min(busy / max(now - self.since, 1e-9), 1):.0%}"


class Progress(logging.Handler):
    """Redrawn in place on a terminal. Elsewhere it is a line now and then, and at each new bound.

    As a handler of warnings, it keeps them apart from what it redraws.
    """

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self._loads: dict[str, _Load] = {}
        self._drawn_lines = 0
        self._logged: object = None
        self._logged_at = 0.0
        self._last_warning = ""

    def count(self, reports: Sequence[Report]) -> None:
        now = time.monotonic()
        self._last_warning = ""
        for report in reports:
            load = self._loads.setdefault(report.worker, _Load(now - report.seconds))
            load.jobs += 1
            load.nodes += report.nodes
            load.busy_seconds += report.seconds

    def show(self, known: str, cost: str, workers: Mapping[str, float | None]) -> None:
        """`workers` tells when each began its present job."""
        now = time.monotonic()
        loads = {printable(name): self._loads.setdefault(name, _Load(now)) for name in workers}
        for name, since in workers.items():
            self._loads[name].job_since = since
        shares = " ".join(load.share(now) for load in loads.values())
        summary = f"load {shares}" if workers else "waiting for workers"
        if sys.stderr.isatty():
            columns, rows = shutil.get_terminal_size()
            lines = [
                f"  {name}  busy {load.share(now):>4}  {_count(load.jobs, 'job')}  "
                f"{_count(load.nodes, 'node')}"
                for name, load in loads.items()
            ]
            if not 0 < len(lines) < rows - 2:
                lines = textwrap.wrap(summary, columns - 1)[: max(rows - 3, 1)]
            self.clear()
            lines = [line[: columns - 1] for line in [known, cost, *lines]]
            print(*lines, sep="\n", file=sys.stderr)
            self._drawn_lines = len(lines)
        elif (news := (known, len(workers))) != self._logged or (
            now - self._logged_at >= _SECONDS_BETWEEN_LOG_LINES
        ):
            self._logged, self._logged_at = news, now
            print(f"{known}; {cost}; {summary}", file=sys.stderr)

    def clear(self) -> None:
        if self._drawn_lines:
            print(f"\r\x1b[{self._drawn_lines}A\x1b[J", end="", file=sys.stderr, flush=True)
            self._drawn_lines = 0

    def emit(self, record: logging.LogRecord) -> None:
        warning = printable(record.getMessage())
        if warning != self._last_warning:  # Each retry of a job may repeat it.
            self._last_warning = warning
            self.clear()
            print(f"cutnode-cluster: {warning}", file=sys.stderr)


def cost_text(jobs: int, nodes: int, seconds: float) -> str:
    minutes = round(seconds / 60)
    duration = f"{seconds:.1f} s" if seconds < 1000 else f"{minutes // 60} h {minutes % 60} min"
    return f"{_count(nodes, 'node')} in {_count(jobs, 'job')} and {duration}"


def result_text(position: Description, result: SearchResult, jobs: int) -> str:
    """As `cutnode solve` prints it."""
    lines = [position.board]
    lines.append("The game is over." if position.game_over else f"{position.side_to_move} to move.")
    if result.outcome.kind != OutcomeKind.UNSPECIFIED:
        lines.append(result.outcome.summary)
    ending = {StopReason.TIME: ", until the time limit", StopReason.UNSPECIFIED: ", until stopped"}
    rows = {
        "Value": str(Bounds(result.lower, result.upper)),
        "Best move" if result.exact else "Best yet": result.best_move,
        "Line": " ".join(result.pv),
        "Searched": cost_text(jobs, result.stats.nodes, result.stats.seconds)
        + ending.get(result.stop_reason, ""),
    }
    lines.append("")
    for label, text in rows.items():
        lines += textwrap.wrap(text, 100, initial_indent=f"{label:11}", subsequent_indent=" " * 11)
    return "\n".join(lines)


def result_json(result: SearchResult) -> str:
    """As `cutnode solve --json` prints it: proto3 JSON with the fields' own names, zeros too."""
    message = new("SearchResponse", result=result).result
    # The third argument prints the zeros. Its name differs between releases of protobuf.
    fields = json_format.MessageToDict(message, True, preserving_proto_field_name=True)
    return json.dumps(fields, separators=(",", ":"))


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
