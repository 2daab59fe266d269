"""Runs clang-tidy on a few large units, each made of many of the build's.

Most of clang-tidy's time goes to library headers, and a large unit reads them once.
"""

import json
import os
import re
import shlex
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"

# Each program has a main or a Fuzz, so those are renamed apart.
PART = """\
#define main Main{number}  // NOLINT
#define Fuzz Fuzz{number}  // NOLINT
namespace cutnode {{ void Fuzz(std::string_view input); }}
{includes}#undef main
#undef Fuzz
"""


@dataclass(frozen=True)
class Unit:
    """What the build compiles in one step."""

    sources: list[Path]
    flags: list[str]

    @property
    def folders(self) -> list[Path]:
        """Where the sources are. One that CMake wrote counts for the folder that asked for it."""
        return [
            ROOT / source.parent.relative_to(BUILD if source.is_relative_to(BUILD) else ROOT)
            for source in self.sources
        ]

    @property
    def top_folder(self) -> str:
        return self.folders[0].relative_to(ROOT).parts[0]


@dataclass(frozen=True)
class Outcome:
    clean: bool
    findings: list[str]
    files_read: set[Path]


def build_units() -> list[Unit]:
    """The units made from the project's own files."""
    units = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        sources = [Path(entry["file"])]
        if sources[0].parent.name == "Unity":
            names = re.findall(r'#include "(.+)"', sources[0].read_text())
            sources = [Path(name).resolve() for name in names]
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        flags = [word for word in words if word.startswith(("-D", "-I", "-isystem", "-std", "-W"))]
        if sources[0].suffixes == [".cc"]:  # Not C, and not protoc's .pb.cc.
            units.append(Unit(sources, flags))
    return units


def joined(units: Sequence[Unit]) -> str:
    text = "#include <string_view>\n"
    seen: set[Path] = set()  # Two targets may share a file.
    for number, unit in enumerate(units):
        includes = "".join(f'#include "{s}"\n' for s in unit.sources if s not in seen)
        seen.update(unit.sources)
        text += PART.format(number=number, includes=includes)
    return text


def shown(file: Path) -> str:
    return os.path.relpath(file.resolve(), ROOT)


def tidy(units: Sequence[Unit]) -> list[Outcome]:
    flags = dict.fromkeys(flag for unit in units for flag in unit.flags)
    with tempfile.NamedTemporaryFile("w", suffix=".cc", dir=BUILD) as file:
        file.write(joined(units))
        file.flush()
        command = ["clang-tidy-19", "--quiet", file.name, "--", "-H", *flags]
        done = subprocess.run(command, capture_output=True, text=True)
    if len(units) > 1 and (error := re.search(r".*\[clang-diagnostic-error\]", done.stdout)):
        # Private names of two folders may clash, which costs time but is no fault.
        print(f"clang-tidy: halving a unit, because of {error[0]}", flush=True)
        return tidy(units[: len(units) // 2]) + tidy(units[len(units) // 2 :])

    read = {Path(p).resolve() for p in re.findall(r"^\.+ (.+)$", done.stderr, re.MULTILINE)}
    # Headers are reached through links in build/include; name the real files.
    report = re.sub(r"^/.+?(?=:\d+:\d+: )", lambda m: shown(Path(m[0])), done.stdout, flags=re.M)
    findings = re.split(r"^(?=.+:\d+:\d+: (?:error|warning): )", report, flags=re.MULTILINE)
    if done.returncode != 0 and not report:
        findings = [re.sub(r"^\.+ .+\n", "", done.stderr, flags=re.MULTILINE)]
    return [Outcome(done.returncode == 0, findings, read)]


def tidy_by_top_folder(units: Sequence[Unit]) -> list[Outcome]:
    ordered = sorted(units, key=lambda unit: unit.top_folder)
    groups = [list(group) for _, group in groupby(ordered, key=lambda unit: unit.top_folder)]
    groups.sort(key=len, reverse=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return [outcome for outcomes in pool.map(tidy, groups) for outcome in outcomes]


def check(files: Sequence[Path]) -> bool:
    """Checks the units built from the folders of `files`, and the rest if a header is left over."""
    units = build_units()
    folders = {file.parent for file in files}
    near = [unit for unit in units if folders.intersection(unit.folders)]
    outcomes = tidy_by_top_folder(near)
    unread = set(files).difference(*(outcome.files_read for outcome in outcomes))
    if any(file.suffix == ".h" for file in unread):
        outcomes += tidy_by_top_folder([unit for unit in units if unit not in near])
        unread.difference_update(*(outcome.files_read for outcome in outcomes))

    print(*dict.fromkeys(f for outcome in outcomes for f in outcome.findings), sep="", end="")
    for file in sorted(unread):
        print(f"{shown(file)}: error: no target compiles this file, so it cannot be checked")
    return not unread and all(outcome.clean for outcome in outcomes)
