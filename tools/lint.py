"""Runs every linter over the project's files, or over those under the given paths."""

import argparse
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
VENV_BIN = Path(sys.executable).parent

Files = Sequence[Path]


def project_files(under: Files) -> list[Path]:
    """The files that Git tracks or would track, as absolute paths."""
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    files = sorted({ROOT / name for name in names.split("\0") if name})
    return [f for f in files if f.is_file() and any(f.is_relative_to(u) for u in under)]


def is_cpp(file: Path) -> bool:
    return file.suffix in {".cc", ".h"}


def is_python(file: Path) -> bool:
    return file.suffix == ".py"


def is_python_source(file: Path) -> bool:
    return is_python(file) and not file.is_relative_to(ROOT / "tests")


def is_proto(file: Path) -> bool:
    return file.suffix == ".proto"


def is_shell(file: Path) -> bool:
    return file.suffix == ".sh" or file.name == "run"


def passes(*command: str | Path) -> bool:
    return subprocess.run(command, cwd=ROOT).returncode == 0


def on_files(*command: str | Path) -> Callable[[Files], bool]:
    return lambda files: passes(*command, *files)


def translation_units() -> dict[Path, set[Path]]:
    """Each unit that the build compiles, with the .cc files that it is made of."""
    units = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        if unit.parent.name == "Unity":
            units[unit] = {Path(p) for p in re.findall(r'#include "(.+)"', unit.read_text())}
        else:
            units[unit] = {unit}
    return units


def tidy_unit(unit: Path) -> tuple[bool, list[str], set[Path]]:
    """Whether the unit is clean, its findings, and every file that it reads."""
    command = ["clang-tidy-19", "--quiet", "-p", str(BUILD), "--extra-arg=-H", str(unit)]
    done = subprocess.run(command, capture_output=True, text=True)
    read = {Path(p).resolve() for p in re.findall(r"^\.+ (.+)$", done.stderr, re.MULTILINE)}
    # Headers are reached through links in build/include; name the real files.
    report = re.sub(r"^/.+?(?=:\d+:\d+: )", lambda m: shown(Path(m[0])), done.stdout, flags=re.M)
    findings = re.split(r"^(?=.+:\d+:\d+: (?:error|warning): )", report, flags=re.MULTILINE)
    if done.returncode != 0 and not report:
        findings = [re.sub(r"^\.+ .+\n", "", done.stderr, flags=re.MULTILINE)]
    return done.returncode == 0, findings, read | {unit}


def shown(file: Path) -> str:
    return os.path.relpath(file.resolve(), ROOT)


def clang_tidy(files: Files) -> bool:
    """Checks the units built from the folders of `files`, then those that read the rest."""
    units = translation_units()
    folders = {file.parent for file in files}
    near = [unit for unit, sources in units.items() if any(s.parent in folders for s in sources)]
    near.sort(key=lambda unit: -sum(source.stat().st_size for source in units[unit]))
    far = [unit for unit in units if unit not in near and not unit.name.endswith(".pb.cc")]

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(tidy_unit, near))
    unread = set(files).difference(*(read for _, _, read in results))
    while far and any(file.suffix == ".h" for file in unread):
        results.append(tidy_unit(far.pop(0)))
        unread -= results[-1][2]

    print(*dict.fromkeys(f for _, findings, _ in results for f in findings), sep="", end="")
    for file in sorted(unread):
        print(f"{shown(file)}: error: no target compiles this file, so it cannot be checked")
    return not unread and all(clean for clean, _, _ in results)


LINTERS: dict[str, tuple[Callable[[Path], bool], Callable[[Files], bool]]] = {
    "clang-format": (is_cpp, on_files("clang-format-19", "--dry-run", "--Werror")),
    "buf": (is_proto, lambda _: passes(VENV_BIN / "buf", "lint", "proto")),
    "shellcheck": (is_shell, on_files("shellcheck", "--external-sources")),
    "ruff": (is_python, on_files(VENV_BIN / "ruff", "check", "--quiet")),
    "ruff-format": (is_python, on_files(VENV_BIN / "ruff", "format", "--quiet", "--diff")),
    "mypy": (is_python_source, on_files(sys.executable, "-m", "mypy", "--no-error-summary")),
    "clang-tidy": (is_cpp, clang_tidy),
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="./run lint", description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT], metavar="PATH")
    parser.add_argument("--only", action="append", choices=LINTERS, help="run just this linter")
    args = parser.parse_args()
    files = project_files([path.resolve() for path in args.paths])
    for path in args.paths:
        if not any(file.is_relative_to(path.resolve()) for file in files):
            parser.error(f"the project has no files at {path}")

    failed = False
    for name in args.only or LINTERS:
        applies, lint = LINTERS[name]
        if chosen := [file for file in files if applies(file)]:
            start = time.monotonic()
            clean = lint(chosen)
            verdict = "clean" if clean else "FAILED"
            print(f"{name}: {verdict} ({time.monotonic() - start:.0f} s)", flush=True)
            failed |= not clean
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
