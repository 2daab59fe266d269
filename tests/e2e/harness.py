"""Runs the real programs for the end-to-end tests. conftest.py offers these as fixtures."""

import json
import os
import re
import select
import signal
import subprocess
import tempfile
from functools import cached_property
from pathlib import Path

import grpc
import pytest

from cutnode.v1 import service_pb2_grpc

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("CUTNODE_BIN") or ROOT / "build/bin").resolve()

SANITIZER_REPORT = re.compile(r"(ERROR|WARNING|SUMMARY): \w+Sanitizer|: runtime error: ")
CRASHES = {-signal.SIGABRT, -signal.SIGBUS, -signal.SIGFPE, -signal.SIGILL, -signal.SIGSEGV}
PATIENCE_SECONDS = 30


def environment(extra=None):
    """This process's environment without the developer's own settings, and with a small table.

    A value of None in `extra` removes that variable.
    """
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("CUTNODE_")}
    merged = inherited | {"CUTNODE_TABLE": "16MiB"} | (extra or {})
    return {name: str(value) for name, value in merged.items() if value is not None}


def check_health(program, status, stderr):
    """Fails the test if a program crashed or a sanitizer spoke."""
    if SANITIZER_REPORT.search(stderr):
        pytest.fail(f"a sanitizer reported on {program}:\n{stderr}", pytrace=False)
    if status in CRASHES:
        pytest.fail(f"{program} died of {signal.Signals(-status).name}:\n{stderr}", pytrace=False)


class Server:
    """A running cutnode-server, on a free loopback port unless told where to listen."""

    def __init__(self, *flags, env=None, launcher=()):
        flags = [str(flag) for flag in flags]
        env = environment(env)
        if "CUTNODE_LISTEN" not in env and not any(f.startswith("--listen") for f in flags):
            flags += ["--listen", "127.0.0.1:0"]
        self._folder = tempfile.TemporaryDirectory(prefix="cutnode-server-")
        self._log = Path(self._folder.name, "stderr")
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [*launcher, BIN / "cutnode-server", *flags],
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        self.pid = self.process.pid
        self.address = self._await_address()

    def _await_address(self):
        ready, _, _ = select.select([self.process.stdout], [], [], PATIENCE_SECONDS)
        line = self.process.stdout.readline() if ready else ""
        if match := re.fullmatch(r"listening on (\S+)\n", line):
            return match[1]
        self.process.kill()
        self.process.wait()
        return pytest.fail(f"the server did not start: {line!r}\n{self.stderr}", pytrace=False)

    @property
    def stderr(self):
        """All that the server has logged so far."""
        return self._log.read_text(errors="replace")

    @cached_property
    def channel(self):
        options = [("grpc.max_receive_message_length", -1), ("grpc.enable_http_proxy", 0)]
        return grpc.insecure_channel(self.address, options)

    @cached_property
    def stub(self):
        return service_pb2_grpc.SearchServiceStub(self.channel)

    def stop(self):
        """Ends the server and returns its exit status. May be called more than once.

        Fails the test if the server crashed, drew a sanitizer report or ignored SIGTERM.
        """
        if "channel" in vars(self):
            self.channel.close()
        self.process.terminate()
        try:
            self.process.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
            pytest.fail(f"the server ignored SIGTERM:\n{self.stderr}", pytrace=False)
        finally:
            self.process.stdout.close()
        check_health("cutnode-server", self.process.returncode, self.stderr)
        return self.process.returncode


class Run(subprocess.CompletedProcess):
    """A finished program: returncode, stdout and stderr."""

    @property
    def json(self):
        """The lines of standard output, each read as JSON."""
        return [json.loads(line) for line in self.stdout.splitlines()]


def run_program(name, *args, stdin="", env=None, cwd=None, timeout=240, launcher=()):
    """Runs one of the project's programs to its end. `stdin` is text or bytes."""
    done = subprocess.run(
        [*launcher, BIN / name, *map(str, args)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        env=environment(env),
        cwd=cwd,
        timeout=timeout,
        capture_output=True,
    )
    run = Run(
        done.args, done.returncode, done.stdout.decode(), done.stderr.decode(errors="replace")
    )
    check_health(name, run.returncode, run.stderr)
    return run
