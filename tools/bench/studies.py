"""The questions that the benchmark answers: who races, and what is reported."""

from collections.abc import Callable, Sequence

from bench import plots, tables
from bench.contestants import Contestant, Cutnode, Peer, Twins
from bench.race import Entry, Race
from bench.report import Report

# Races the contestants on every workload.
Racer = Callable[[Sequence[Contestant]], list[Race]]

DRIVERS = ("mtdf", "mtdf-plain", "mtd-bisect", "mt-sss", "mt-dual")
SPLIT_POLICIES = ("predicted", "eldest", "eager")

Columns = dict[str, tables.Column]
TIMES: Columns = {"seconds": tables.seconds, "spread": tables.spread}
NODES: Columns = {
    "nodes": tables.count("nodes"),
    "extra nodes": tables.extra_nodes,
}
COST = TIMES | {"speed": tables.speed_against(0)} | NODES
PROBING = COST | {"probes": tables.count("probes")}


def on_threads(threads: int) -> Cutnode:
    return Cutnode(f"{threads} thread{'s' * (threads != 1)}", f"--threads {threads}")


def speed(racer: Racer, contestants: Sequence[Contestant]) -> Report:
    """Who is fastest? Speeds are given against the first contestant and against each peer."""
    races = racer(contestants)
    speeds = {
        f"speed against {contestant.name}": tables.speed_against(index)
        for index, contestant in enumerate(contestants)
        if index == 0 or isinstance(contestant, Peer)
    }
    columns = TIMES | speeds | NODES
    columns |= {"million nodes a second": tables.node_rate, "peak memory (table)": tables.memory}
    text = tables.table(races, "contestant", columns)
    text += "\n\nSeconds are those of the search alone, unless marked as wall clock."
    text += " Spread is the slowest round less the fastest, over the median."
    return Report(text, races, plots.times(races))


def two_threads(racer: Racer) -> Report:
    """How much do two threads gain of what the machine's second core gives two separate solves?"""
    races = racer([on_threads(1), Twins("two separate solves", "--threads 1"), on_threads(2)])

    def shares(race: Race, entry: Entry) -> str:
        _, twins, team = race.entries
        rounds = zip(twins.times, team.times, strict=True) if entry is team else ()
        return ", ".join(f"{apart / (2 * together):.0%}" for apart, together in rounds)

    columns = COST | {"share of their gain, by round": shares}
    return Report(tables.table(races, "contestant", columns), races, plots.times(races))


def section(title: str, races: list[Race], heading: str, columns: Columns) -> str:
    return f"### {title}\n\n{tables.table(races, heading, columns)}"


def split_policies(racer: Racer, threads: int) -> tuple[str, list[Race]]:
    options = f"--threads {threads} --parallel-probes 1 --split-policy"
    races = racer([on_threads(1), *(Cutnode(p, f"{options} {p}") for p in SPLIT_POLICIES)])
    sharing = {
        "splits": tables.count("splits"),
        "steals": tables.count("steals"),
        "stopped nodes": tables.share("stopped_nodes", "nodes"),
    }
    accuracy = {
        "predicted Cut": tables.count("predicted_cut"),
        "were Cut": tables.share("predicted_cut_right", "predicted_cut"),
        "predicted All": tables.count("predicted_all"),
        "were All": tables.share("predicted_all_right", "predicted_all"),
    }
    predicting = [Race(race.workload, race.entries[:2]) for race in races]
    text = section(f"Split policies, on {threads} threads", races, "policy", COST | sharing)
    return (
        f"{text}\n\n{section('Accuracy of the prediction', predicting, 'policy', accuracy)}",
        races,
    )


def parallel_probes(racer: Racer, threads: int) -> tuple[str, list[Race]]:
    options = f"--threads {threads} --parallel-probes"
    races = racer([Cutnode(f"{n} at once", f"{options} {n}") for n in (1, 2, 4)])
    return section(f"Probes at once, on {threads} threads", races, "at once", PROBING), races


def drivers(racer: Racer, _threads: int) -> tuple[str, list[Race]]:
    races = racer([Cutnode(name, f"--threads 1 --algorithm {name}") for name in DRIVERS])
    return section("Drivers, on one thread", races, "driver", PROBING), races


DESIGN = {"splits": split_policies, "probes": parallel_probes, "drivers": drivers}


def design(racer: Racer, threads: int, comparisons: Sequence[str]) -> Report:
    """Does each part of the search's design pay?"""
    findings = [DESIGN[name](racer, threads) for name in comparisons]
    text = "".join(f"{text}\n\n" for text, _ in findings)
    text += "Speed and extra nodes are against each workload's first row."
    races = [race for _, races in findings for race in races]
    return Report(text, races, plots.times(races))


# Each gives the time that P cores take over work W with a critical path S.
Model = Callable[[int, float, float], float]


def greedy_time(cores: int, work: float, span: float) -> float:
    """Brent's bound: no schedule that keeps the cores busy takes longer."""
    return work if cores == 1 else work / cores + span


def least_time(cores: int, work: float, span: float) -> float:
    return max(work / cores, span)


def scaling(racer: Racer, threads: Sequence[int]) -> Report:
    """How far would the search scale on more cores than this machine has?"""
    threads = sorted({1, *threads})
    races = racer([on_threads(number) for number in threads])

    def speed_up(race: Race, entry: Entry, model: Model = greedy_time) -> float:
        serial_work = race.entries[0].count("nodes") or 1
        work, span = entry.count("nodes") or 1, entry.count("critical_path") or 0
        return serial_work / model(threads[race.entries.index(entry)], work, span)

    columns: Columns = {
        "work W": tables.count("nodes"),
        "extra nodes": tables.extra_nodes,
        "critical path S": tables.count("critical_path"),
        "predicted speed-up": lambda race, entry: f"{speed_up(race, entry):.1f}",
        "at most": lambda race, entry: f"{speed_up(race, entry, least_time):.1f}",
    }
    text = tables.table(races, "P", columns) + (
        "\n\nW and S are counted in nodes. The speed-up is a prediction, not a timing:"
        " W(1) / (W/P + S), and 1 on one thread; no schedule beats W(1) / max(W/P, S). Both take"
        " every node to cost the same and ignore memory bandwidth. Threads beyond the machine's"
        " cores took turns."
    )
    figure = plots.scaling(
        threads,
        {r.workload.name: [speed_up(r, e) for e in r.entries] for r in races},
        {r.workload.name: [tables.node_growth(r, e) or 0 for e in r.entries] for r in races},
    )
    return Report(text, races, figure)
