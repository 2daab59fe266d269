"""The reports' pictures."""

from collections.abc import Mapping, Sequence

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from bench import tables
from bench.contestants import Peer
from bench.race import Race

matplotlib.rcParams.update(
    {"text.parse_math": False, "axes.spines.top": False, "axes.spines.right": False}
)

Curves = Mapping[str, Sequence[float]]


def draw_times(axes: Axes, race: Race) -> None:
    for row, entry in enumerate(race.entries):
        fastest, slowest = min(entry.times), max(entry.times)
        whisker = [[entry.seconds - fastest], [slowest - entry.seconds]]
        colour = "tab:gray" if isinstance(entry.contestant, Peer) else "tab:blue"
        axes.barh(row, entry.seconds, xerr=whisker, color=colour, capsize=3)
        label = tables.seconds(race, entry)
        axes.annotate(label, (slowest, row), (6, 0), textcoords="offset points", va="center")
    axes.set_yticks(range(len(race.entries)), [entry.name for entry in race.entries])
    axes.invert_yaxis()
    axes.margins(x=0.2)
    axes.set_title(race.workload.name, loc="left")


def times(races: Sequence[Race]) -> Figure:
    """A bar for each contestant, in a panel for each race."""
    heights = [0.8 + 0.3 * len(race.entries) for race in races]
    figure = Figure((8, 0.4 + sum(heights)), layout="constrained")
    panels = figure.subplots(len(races), squeeze=False, height_ratios=heights)[:, 0]
    for axes, race in zip(panels, races, strict=True):
        draw_times(axes, race)
    panels[-1].set_xlabel("seconds: the median, with the fastest and slowest round")
    return figure


def scaling(threads: Sequence[int], speed_ups: Curves, extra_nodes: Curves) -> Figure:
    """Two panels over the number of threads, with a curve for each workload."""
    figure = Figure((10, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    left.plot(threads, threads, ":", color="gray", label="linear")
    for name in speed_ups:
        left.plot(threads, speed_ups[name], "o--", label=name)
        right.plot(threads, extra_nodes[name], "o-", label=name)
    labels = [str(number) for number in threads]
    left.set_yscale("log", base=2)
    left.set_yticks(threads, labels)
    left.set_title("Predicted speed-up: a model, not a timing", loc="left")
    left.legend()
    right.yaxis.set_major_formatter(PercentFormatter(1))
    right.set_title("Measured nodes beyond one thread's", loc="left")
    for axes in left, right:
        axes.set_xscale("log", base=2)
        axes.set_xticks(threads, labels)
        axes.set_xlabel("threads")
        axes.grid(alpha=0.3)
    return figure
