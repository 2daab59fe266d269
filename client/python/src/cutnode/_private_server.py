"""A cutnode-server for this process alone, on a Unix socket that only its user can reach.

A killed process cannot clean up. So a third process, the keeper, waits on a pipe whose other end
only this process holds: the lifeline. When that closes, the keeper removes the socket and ends the
server. The two have a process group of their own, which Ctrl-C does not reach.

The kernel's parent-death signal would not do, since it comes when the starting thread ends.
"""

import importlib.util
import os
import re
import shutil
import signal
import subprocess
import tempfile
import threading
import weakref
from collections import deque
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import IO, Self

from cutnode._credentials import FilePath
from cutnode._errors import InvalidInputError, ServerEndedError, UnavailableError

_PROGRAM = "cutnode-server"
_BAD_FLAGS_STATUS = 2
_FLAGS = ["--max-time=0", "--stall-timeout=0", "--log-level=error"]
# The server's other variables, such as its ports and credentials, are meant for a shared one.
_INHERITED = {
    "CUTNODE_THREADS",
    "CUTNODE_TABLE",
    "CUTNODE_PLUGIN",
    "CUTNODE_BOOK",
    "CUTNODE_SYZYGY",
}
# A shell, since a frozen or embedded Python has no interpreter to start. Process 0 is its group.
_KEEPER = (
    'trap "" HUP INT TERM; while read -r _; do :; done; command -p rm -rf -- "$1"; kill -s KILL 0'
)
# A socket's path has at most 107 bytes, and gRPC reads it as a URI.
_SUITS_SOCKET = re.compile(r"/(?!/)[A-Za-z0-9/._-]{0,79}")

_lifelines: weakref.WeakSet[IO[bytes]] = weakref.WeakSet()
_no_fork = threading.RLock()  # Held while there are pipes that a forked child would not close.


class PrivateServer:
    """Runs until it is closed or dropped, or until the process that made it ends.

    `table` is in bytes, or a size such as "64MiB". `flags` are any others of cutnode-server, except
    --listen. With `wait=False`, call `wait_until_ready` before using the address.
    """

    address: str
    pid: int

    def __init__(
        self,
        *,
        threads: int | None = None,
        table: int | str | None = None,
        plugins: Iterable[FilePath] = (),
        books: Iterable[FilePath] = (),
        flags: Iterable[str] = (),
        stdin: int = subprocess.DEVNULL,
        wait: bool = True,
    ) -> None:
        command = [find_server(), *_FLAGS, *_flags_for(threads, table, plugins, books), *flags]
        self._owner = os.getpid()
        cleanup = ExitStack()
        self._finalizer = weakref.finalize(self, _clean_up, cleanup, self._owner)
        try:
            self._start(command, stdin, cleanup)
            if wait:
                self.wait_until_ready()
        except BaseException as error:
            self.close()
            if isinstance(error, OSError):
                raise UnavailableError(f"cannot start a private server: {error}") from error
            raise

    def wait_until_ready(self) -> None:
        """Raises InvalidInputError if it refuses its settings, or UnavailableError if it fails."""
        if self._output.await_listening():
            return
        status = self._process.wait()
        self.close()
        if status == _BAD_FLAGS_STATUS:
            raise InvalidInputError(
                f"the private server refused its settings{self._output.quote()}"
            )
        raise ServerEndedError(f"cannot start a private server: it {self._describe_end()}")

    def how_it_ended(self, patience: float = 0) -> str | None:
        """None if it still runs after `patience` seconds, or belongs to this process's parent."""
        if os.getpid() != self._owner:
            return None
        try:
            self._process.wait(patience)
        except subprocess.TimeoutExpired:
            return None
        return f"the private server {self._describe_end() if self._finalizer.alive else 'closed'}"

    def close(self) -> None:
        """Returns when the server and its files are gone. In a forked child it does nothing."""
        self._finalizer()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _start(self, command: list[str], stdin: int, cleanup: ExitStack) -> None:
        folder = _make_socket_folder()
        remove_folder = cleanup.callback(partial(shutil.rmtree, folder, ignore_errors=True))
        self.address = f"unix:{folder}/socket"
        with _no_fork:
            keeper = subprocess.Popen(
                ["/bin/sh", "-c", _KEEPER, "cutnode-keeper", folder],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                bufsize=0,
                env={},
                process_group=0,
            )
            cleanup.enter_context(keeper)
            cleanup.callback(keeper.kill)
            cleanup.callback(remove_folder)  # Before the keeper goes, in case this process dies.
            assert keeper.stdin
            _lifelines.add(keeper.stdin)
            self._process = subprocess.Popen(
                [*command, f"--listen={self.address}"],
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                bufsize=0,
                env={k: v for k, v in os.environ.items() if k in _INHERITED or k[:8] != "CUTNODE_"},
                process_group=keeper.pid,
            )
            cleanup.callback(self._process.wait)
            cleanup.callback(self._process.kill)  # It has nothing to save, and nobody to answer.
        self.pid = self._process.pid
        assert self._process.stdout
        self._output = _Output(self._process.stdout, f"listening on {self.address}\n")

    def _describe_end(self) -> str:
        status = self._process.returncode
        text = f"ended with status {status}"
        if status < 0:
            text = f"died of signal {-status} ({signal.strsignal(-status)})"
        if status == -signal.SIGKILL:
            text += "; if memory ran out, try a smaller table"
        return text + self._output.quote()


class _Output:
    """Reads what a server prints. Once it listens, that goes on to standard error."""

    def __init__(self, pipe: IO[bytes], ready_line: str) -> None:
        self._early_lines: deque[str] = deque(maxlen=5)
        self._listening = False
        self._settled = threading.Event()
        threading.Thread(target=self._read, args=(pipe, ready_line), daemon=True).start()

    def await_listening(self) -> bool:
        """False if the server has ended instead."""
        self._settled.wait()
        return self._listening

    def quote(self) -> str:
        """The last words of a server that never listened, to follow a message."""
        lines = [] if self.await_listening() else self._early_lines
        return "".join(f": {line.strip().removeprefix(f'{_PROGRAM}: ')}" for line in lines)

    def _read(self, pipe: IO[bytes], ready_line: str) -> None:
        with pipe:
            for raw_line in pipe:
                line = raw_line.decode(errors="replace")
                if self._listening and line.startswith("metrics on "):
                    continue  # The rest of its greeting, which names what its flags did.
                if self._listening:
                    with suppress(OSError):  # Not sys.stderr, whose lock a fork could copy.
                        os.write(2, raw_line)
                elif line.endswith(ready_line):
                    self._listening = True
                    self._settled.set()
                else:
                    self._early_lines.append(line)
        self._settled.set()


def find_server() -> str:
    """The server in the folder CUTNODE_BIN, or else that of the programs' wheel, or on PATH."""
    if folder := os.environ.get("CUTNODE_BIN"):
        if program := shutil.which(Path(folder, _PROGRAM).absolute()):
            return program
        raise UnavailableError(f"CUTNODE_BIN names {folder}, which has no program {_PROGRAM}")
    wheel = importlib.util.find_spec("cutnode_programs")
    places = [f"{Path(wheel.origin).parent}/bin/{_PROGRAM}"] if wheel and wheel.origin else []
    for place in [*places, _PROGRAM]:
        if program := shutil.which(place):
            return program
    raise UnavailableError(
        f"no address was given, and there is no {_PROGRAM} to start. Give the client an address or "
        "set CUTNODE_SERVER; or, on Linux, install the cutnode_programs wheel or the Debian "
        "package that `./run package` builds, or set CUTNODE_BIN to the programs' folder"
    )


def _flags_for(
    threads: int | None,
    table: int | str | None,
    plugins: Iterable[FilePath],
    books: Iterable[FilePath],
) -> list[str]:
    sizes = {"threads": threads, "table": table}
    flags = [f"--{name}={size}" for name, size in sizes.items() if size is not None]
    for name, paths in {"plugin": plugins, "book": books}.items():
        if isinstance(paths, str | os.PathLike):
            raise InvalidInputError(f"{name}s: give a list of paths, such as [{paths!r}]")
        flags += [f"--{name}={Path(path).absolute()}" for path in paths]
    return flags


def _make_socket_folder() -> str:
    for parent in [os.environ.get("TMPDIR", ""), "/tmp", "/dev/shm"]:
        if _SUITS_SOCKET.fullmatch(parent):
            with suppress(OSError):
                return tempfile.mkdtemp(prefix="cutnode-", dir=parent)
    raise OSError("there is no folder for its socket; set TMPDIR to one that can be written")


def _clean_up(cleanup: ExitStack, owner: int) -> None:
    if os.getpid() == owner:
        cleanup.close()


def _drop_lifelines() -> None:
    """Or else a forked child would keep its parent's servers alive."""
    for lifeline in _lifelines:
        lifeline.close()
    _no_fork.release()


if hasattr(os, "register_at_fork"):  # The package also runs on Windows, as a client only.
    os.register_at_fork(
        before=_no_fork.acquire, after_in_parent=_no_fork.release, after_in_child=_drop_lifelines
    )
