"""Writes a study's findings as Markdown, JSON and a picture, with the hardware that gave them."""

import json
import os
import platform
import re
import shutil
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from bench import tables
from bench.race import Race


@dataclass(frozen=True)
class Report:
    text: str  # Markdown.
    races: list[Race]
    figure: Figure


def system_fact(file: str, pattern: str) -> str | None:
    path = Path(file)
    found = re.search(pattern, path.read_text(), re.MULTILINE) if path.exists() else None
    return found[1] if found else None


def hardware() -> dict[str, Any]:
    return {
        "cpu": system_fact("/proc/cpuinfo", r"^model name\s*: (.+)") or platform.machine(),
        "cores": len(os.sched_getaffinity(0)),
        "memory_bytes": os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"),
        "huge_pages": system_fact("/sys/kernel/mm/transparent_hugepage/enabled", r"\[(\w+)\]"),
        "system": platform.platform(),
    }


def race_record(race: Race) -> dict[str, Any]:
    return {
        "workload": race.workload.name,
        "positions": len(race.workload.positions),
        "known_answers": sum(value is not None for value in race.workload.expected),
        "contestants": [
            {
                **asdict(entry.contestant),
                "median_seconds": entry.seconds,
                "runs": [{k: v for k, v in asdict(r).items() if k != "values"} for r in entry.runs],
            }
            for entry in race.entries
        ],
    }


def method(report: Report, machine: dict[str, Any]) -> str:
    rounds = len(report.races[0].entries[0].runs)
    unknown = {race.workload.name for race in report.races if None in race.workload.expected}
    checked = "Every answer matched the known value"
    if unknown:
        names = tables.escaped(", ".join(sorted(unknown)))
        alone = rounds == 1 and len(report.races[0].entries) == 1
        verdict = "nothing was checked" if alone else "the runs agreed with one another"
        checked += f"; where none is known ({names}), {verdict}"
    runs = f"Medians of {rounds} alternating rounds, each" if rounds > 1 else "Single runs, each"
    return f"{machine['cpu']}, {machine['cores']} cores. {runs} in a fresh process. {checked}."


def write(report: Report, stem: Path) -> str:
    """Writes STEM.md, STEM.json and STEM.png, and returns the Markdown."""
    machine = hardware()
    markdown = f"{report.text}\n\n{method(report, machine)}\n"
    record = {"hardware": machine, "races": [race_record(race) for race in report.races]}
    with tempfile.TemporaryDirectory(dir=stem.parent, prefix=".draft-") as folder:
        draft = Path(folder, stem.name)
        draft.with_suffix(".md").write_text(markdown)
        draft.with_suffix(".json").write_text(json.dumps(record, indent=2) + "\n")
        report.figure.savefig(draft.with_suffix(".png"), dpi=120)
        for whole in Path(folder).iterdir():
            target = stem.with_name(whole.name).resolve()
            if target.exists():
                shutil.copymode(target, whole)
            whole.replace(target)
    return markdown
