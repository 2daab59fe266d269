"""Runs every linter over the project's files, or over those under the given paths."""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import tidy
from tidy import ROOT

VENV_BIN = Path(sys.executable).parent
JS_TOOLS = ROOT / "tools/js"
NODE_BIN = JS_TOOLS / "node_modules/.bin"

# The latest release. Programs written against its API must keep working.
RELEASE = "6c8993b"

Files = Sequence[Path]


def project_files(under: Files) -> list[Path]:
    """The files that Git tracks or would track, as absolute paths."""
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    files = sorted({ROOT / name for name in names.split("\0") if name})
    return [f for f in files if f.is_file() and any(f.is_relative_to(u) for u in under)]


def is_cpp(file: Path) -> bool:
    """Not so a released header that the tests keep, which must never change."""
    return file.suffix in {".cc", ".h"} and "fixtures" not in file.relative_to(ROOT).parent.parts


def is_c_or_cpp(file: Path) -> bool:
    return file.suffix == ".c" or is_cpp(file)


def is_python(file: Path) -> bool:
    return file.suffix == ".py"


def is_python_source(file: Path) -> bool:
    return is_python(file) and not file.is_relative_to(ROOT / "tests")


def is_javascript(file: Path) -> bool:
    return file.suffix in {".js", ".mjs"}


def is_page(file: Path) -> bool:
    return file.parent == ROOT / "client/web" and file.suffix in {".css", ".html", ".js"}


def is_web_source(file: Path) -> bool:
    return is_javascript(file) or is_page(file)


def is_proto(file: Path) -> bool:
    return file.suffix == ".proto"


def is_shell(file: Path) -> bool:
    return file.suffix == ".sh" or file.name == "run"


def passes(*command: str | Path) -> bool:
    return subprocess.run(command, cwd=ROOT).returncode == 0


def on_files(*command: str | Path) -> Callable[[Files], bool]:
    return lambda files: passes(*command, *files)


def keeps_released_api(proto: Path) -> bool:
    """Whether the .proto files in this folder break no client of the release."""
    with tempfile.TemporaryDirectory() as folder:
        released = Path(folder, "released.tar")
        if not passes("git", "archive", "--output", released, f"{RELEASE}:proto"):
            print(f"buf needs commit {RELEASE}; in a shallow clone, run: git fetch --unshallow")
            return False
        return passes(VENV_BIN / "buf", "breaking", proto, "--against", released)


def check_api(_: Files) -> bool:
    return all([passes(VENV_BIN / "buf", "lint", "proto"), keeps_released_api(ROOT / "proto")])


def check_types(files: Files) -> bool:
    generated = passes(sys.executable, "client/python/generate_messages.py")
    return generated and passes(sys.executable, "-m", "mypy", "--no-error-summary", *files)


def check_page_types(_: Files) -> bool:
    """Against types made from proto/, so that the page can name no field that the API lacks."""
    generate = ["generate", "proto", "--template", str(JS_TOOLS / "buf.gen.yaml")]
    return passes(VENV_BIN / "buf", *generate) and passes(NODE_BIN / "tsc", "--project", JS_TOOLS)


PRETTIER = on_files(NODE_BIN / "prettier", "--check", "--print-width=100", "--log-level=warn")
ESLINT = on_files(NODE_BIN / "eslint", "--config", JS_TOOLS / "eslint.config.js")

LINTERS: dict[str, tuple[Callable[[Path], bool], Callable[[Files], bool]]] = {
    "clang-format": (is_c_or_cpp, on_files("clang-format-19", "--dry-run", "--Werror")),
    "buf": (is_proto, check_api),
    "shellcheck": (is_shell, on_files("shellcheck", "--external-sources")),
    "ruff": (is_python, on_files(VENV_BIN / "ruff", "check", "--quiet")),
    "ruff-format": (is_python, on_files(VENV_BIN / "ruff", "format", "--quiet", "--diff")),
    "mypy": (is_python_source, check_types),
    "prettier": (is_web_source, PRETTIER),
    "eslint": (is_javascript, ESLINT),
    "tsc": (is_page, check_page_types),
    "clang-tidy": (is_cpp, tidy.check),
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
