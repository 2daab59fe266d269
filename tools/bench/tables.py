"""Markdown tables with a row for each contestant of each race."""

import re
from collections.abc import Callable, Mapping, Sequence

from bench.contestants import Cutnode
from bench.race import Entry, Race

Column = Callable[[Race, Entry], str]
NO_FIGURE = "n/a"


def ratio(numerator: float | None, denominator: float | None) -> float | None:
    return numerator / denominator if numerator is not None and denominator else None


def figure(value: float | None, style: str) -> str:
    return NO_FIGURE if value is None else format(value, style)


def seconds(_: Race, entry: Entry) -> str:
    digits = "#.3g" if entry.seconds < 99 else ".0f"
    return figure(entry.seconds, digits) + (" (wall clock)" if entry.runs[0].wall_clock else "")


def spread(_: Race, entry: Entry) -> str:
    if len(entry.runs) == 1:
        return NO_FIGURE
    return figure(ratio(max(entry.times) - min(entry.times), entry.seconds), ".0%")


def speed_against(index: int) -> Column:
    return lambda race, entry: figure(ratio(race.entries[index].seconds, entry.seconds), ".2f")


def count(name: str) -> Column:
    return lambda _, entry: figure(entry.count(name), ",.0f")


def share(part: str, whole: str) -> Column:
    return lambda _, entry: figure(ratio(entry.count(part), entry.count(whole)), ".1%")


def node_growth(race: Race, entry: Entry) -> float | None:
    """Nodes beyond the first contestant's, as a fraction. Peers count nodes in their own ways."""
    first = race.entries[0]
    if not isinstance(entry.contestant, Cutnode) or not isinstance(first.contestant, Cutnode):
        return None
    growth = ratio(entry.count("nodes"), first.count("nodes"))
    return None if growth is None else growth - 1


def node_rate(_: Race, entry: Entry) -> str:
    return figure(ratio(entry.count("nodes"), entry.seconds * 1e6), ".1f")


def extra_nodes(race: Race, entry: Entry) -> str:
    return figure(node_growth(race, entry), "+.1%")


def memory(_: Race, entry: Entry) -> str:
    peaks = [run.peak_bytes for run in entry.runs if run.peak_bytes is not None]
    return f"{max(peaks) / 2**20:,.0f} MiB ({entry.runs[0].table})" if peaks else NO_FIGURE


def escaped(text: str) -> str:
    """Users' names stay text in Markdown. An underscore inside a word already does."""
    return re.sub(r"[\\|*`<\[$~&]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))


def table(races: Sequence[Race], heading: str, columns: Mapping[str, Column]) -> str:
    """`heading` says what the contestants are."""
    rows = [["workload", heading, *map(escaped, columns)], ["---", "---", *["--:"] * len(columns)]]
    for race in races:
        for entry in race.entries:
            workload = escaped(race.workload.name) if entry is race.entries[0] else ""
            cells = [column(race, entry) for column in columns.values()]
            rows.append([workload, escaped(entry.name), *cells])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
