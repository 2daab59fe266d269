"""Starts cutnode's programs and other people's, and leaves none of them running."""

import json
import os
import re
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench import BenchError

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("CUTNODE_BIN") or ROOT / "build/bin")
SERVER_FLAGS = ("--listen", "127.0.0.1:0", "--max-time", "0", "--log-level", "error")

Result = dict[str, Any]  # One line of `cutnode solve --json`.


def environment() -> dict[str, str]:
    """This process's, less the settings that would change what cutnode's programs do."""
    return {name: value for name, value in os.environ.items() if not name.startswith("CUTNODE_")}


@contextmanager
def started(command: Sequence[str | Path], stderr: int) -> Iterator[subprocess.Popen[str]]:
    """A process in a group of its own, all of which is killed on leaving."""
    try:
        process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stderr,
            env=environment(),
            text=True,
            errors="replace",
            process_group=0,
        )
    except OSError as error:
        raise BenchError(f"cannot run {command[0]}: {error.strerror}") from None
    with process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def run(
    command: Sequence[str | Path], stdin: str = "", timeout: float | None = None
) -> subprocess.CompletedProcess[str]:
    with started(command, subprocess.PIPE) as process:
        try:
            stdout, stderr = process.communicate(stdin, timeout)
        except subprocess.TimeoutExpired:
            raise BenchError(f"not done after {timeout:g} s; raise --timeout") from None
    return subprocess.CompletedProcess(command, process.returncode, stdout, stderr)


def without_books(folder: Path) -> list[str]:
    """The client's options for that. An older build has neither books nor the option."""
    knows = "--no-book" in run([folder / "cutnode", "solve", "--help"]).stdout
    return ["--no-book"] if knows else []


def solve(folder: Path, arguments: Sequence[str], timeout: float | None = None) -> list[Result]:
    """The client's results, one a position."""
    done = run([folder / "cutnode", "solve", *arguments, "--json"], timeout=timeout)
    results: list[Result] = [json.loads(line) for line in done.stdout.splitlines()]
    for result in results:
        if "error" in result:
            raise BenchError(f"line {result['line']}: {result['error']['message']}")
    if done.returncode != 0:
        raise BenchError(f"cutnode ended with status {done.returncode}: {done.stderr.strip()}")
    return results


@dataclass(frozen=True)
class Server:
    address: str
    pid: int
    other_addresses: dict[str, str]  # Of "metrics" and "http", if they are on.

    def cpu_seconds(self) -> float:
        """The processor time that the server's living threads have used."""
        threads = Path(f"/proc/{self.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9

    def peak_bytes(self) -> int:
        """The most memory that the server has had resident."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return 1024 * int(re.findall(r"^VmHWM:\s*(\d+) kB", status, re.MULTILINE)[0])


@contextmanager
def serving(folder: Path, flags: Sequence[str]) -> Iterator[Server]:
    """A fresh cutnode-server on loopback."""
    command = [str(folder / "cutnode-server"), *SERVER_FLAGS, *flags]
    with tempfile.TemporaryFile("w+") as log, started(command, log.fileno()) as process:
        assert process.stdout is not None
        ready = re.fullmatch(r"listening on (\S+)\n", process.stdout.readline())
        if not ready:
            log.seek(0)
            raise BenchError(f"the server did not start: {log.read().strip()}")
        others = [process.stdout.readline().split() for flag in flags if "-listen" in flag[2:]]
        yield Server(ready[1], process.pid, {name: address for name, _, address in others})
