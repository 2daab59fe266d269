"""The state folder: an SQLite file that holds the question and every finished job's report.

docs/cluster.md describes the format. The tree is not stored: the reports make it again.
"""

import hashlib
import json
import os
import sqlite3
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from cutnode.cluster.jobs import Bounds, Move, Report

FILE_NAME = "state.sqlite"
VERSION = 1
_APPLICATION_ID = int.from_bytes(b"cutn")
_SCHEMA = f"""
    PRAGMA application_id = {_APPLICATION_ID};
    PRAGMA user_version = {VERSION};
    CREATE TABLE solve (subject TEXT, guess INTEGER, nodes TEXT, milliseconds INTEGER, seal TEXT);
    CREATE TABLE jobs (number INTEGER PRIMARY KEY, report TEXT);
"""


class StateError(Exception):
    """The state cannot be used, or cannot be written."""


@dataclass(frozen=True)
class Subject:
    """What a state's values are of."""

    game: str
    position: str
    key: str
    plugin: str
    """The library's SHA-256, or empty."""

    def __str__(self) -> str:
        return f"{self.game} {self.position}".strip()


class State:
    """Holds the folder's lock until it is closed. A state that is refused is not written to."""

    _chain: str
    """The hash of the subject, the guess and every report so far."""
    guess: int
    nodes: int
    seconds: float
    """With `nodes`, the cost of all runs so far. Each save stores the two."""

    def __init__(self, folder: Path, subject: Subject, make_guess: Callable[[], int]) -> None:
        self._folder = folder
        self._subject = json.dumps(asdict(subject))
        with self._explained():
            path = folder / FILE_NAME
            if not path.exists():
                self._create(path, make_guess())
            self._database = sqlite3.connect(path.absolute(), timeout=0)
            try:
                self._lock()
                self._check(subject)
            except BaseException:
                self.close()
                raise

    def reports(self) -> Iterator[Report]:
        with self._explained():
            for [text] in self._database.execute("SELECT report FROM jobs ORDER BY number"):
                yield _decode(text)

    def save(self, reports: Sequence[Report]) -> None:
        """They are all on disk when this returns, or none is."""
        texts = [_encode(report) for report in reports]
        chain = self._chain
        for text in texts:
            chain = _hash(chain, text)
        nodes = self.nodes + sum(report.nodes for report in reports)
        totals = (str(nodes), round(self.seconds * 1000))
        with self._explained(), self._database:
            self._database.executemany("INSERT INTO jobs (report) VALUES (?)", zip(texts))
            self._database.execute(
                "UPDATE solve SET nodes = ?, milliseconds = ?, seal = ?",
                (*totals, _hash(chain, *totals)),
            )
        self._chain, self.nodes = chain, nodes

    def close(self) -> None:
        self._database.close()

    def _create(self, path: Path, guess: int) -> None:
        """The file appears whole, so one that is empty or cut short is always damaged."""
        self._folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".new-", dir=self._folder) as scratch:
            draft = Path(scratch, FILE_NAME).absolute()
            seal = _hash(_hash(self._subject, guess), 0, 0)
            with closing(sqlite3.connect(draft)) as database, database:
                database.executescript(_SCHEMA)
                row = (self._subject, guess, seal)
                database.execute("INSERT INTO solve VALUES (?, ?, '0', 0, ?)", row)
            with suppress(FileExistsError):  # Another manager was quicker.
                os.link(draft, path)
        folder = os.open(self._folder, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)

    def _lock(self) -> None:
        # The lock is kept until the connection closes, or its process ends.
        self._database.execute("PRAGMA locking_mode = EXCLUSIVE")
        self._database.execute("BEGIN EXCLUSIVE")
        self._database.execute("ROLLBACK")
        self._database.execute("PRAGMA synchronous = FULL")

    def _check(self, wanted: Subject) -> None:
        query = self._database.execute
        if query("PRAGMA application_id").fetchone() != (_APPLICATION_ID,):
            raise self._damaged("it is no state of cutnode-cluster")
        if (version := query("PRAGMA user_version").fetchone()[0]) != VERSION:
            raise StateError(
                f"{self._folder} holds a state of version {version}, and this program reads "
                f"version {VERSION}; use a newer cutnode"
            )
        rows = query("SELECT subject, guess, nodes, milliseconds, seal FROM solve").fetchall()
        if len(rows) != 1 or query("PRAGMA integrity_check").fetchall() != [("ok",)]:
            raise self._damaged("its tables are broken")
        [(subject, self.guess, nodes, milliseconds, seal)] = rows
        # SQLite checks its own structure, but would not notice a changed digit.
        self._chain = _hash(subject, self.guess)
        for [text] in query("SELECT report FROM jobs ORDER BY number"):
            self._chain = _hash(self._chain, text)
        if _hash(self._chain, nodes, milliseconds) != seal:
            raise self._damaged("its checksum is wrong")
        self.nodes, self.seconds = int(nodes), milliseconds / 1000

        stored = Subject(**json.loads(subject))
        if (stored.game, stored.position) != (wanted.game, wanted.position):
            raise StateError(
                f"{self._folder} holds a solve of {stored}, not of {wanted}; give another --state"
            )
        if stored != wanted:
            raise StateError(
                f"{self._folder} was made with another plugin, or another build of it, whose rules "
                "may differ; give the same --plugin file, or another --state"
            )

    def _damaged(self, how: str) -> StateError:
        return StateError(
            f"{self._folder / FILE_NAME} is damaged: {how}; restore a copy, or give another --state"
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise StateError(f"cannot use {self._folder} for the state: {error.strerror}") from None
        except (sqlite3.Error, UnicodeError) as error:
            kind = getattr(error, "sqlite_errorname", "").removeprefix("SQLITE_").partition("_")[0]
            if kind == "BUSY":
                raise StateError(f"{self._folder} is in use by another solve") from None
            if kind in {"CANTOPEN", "FULL", "IOERR", "PERM", "READONLY"}:
                raise StateError(f"cannot use {self._folder / FILE_NAME}: {error}") from None
            raise self._damaged(str(error)[:100]) from None


def _hash(*parts: object) -> str:
    return hashlib.sha256("\n".join(map(str, parts)).encode()).hexdigest()


def _encode(report: Report) -> str:
    fields = {
        "ply": report.ply,
        "key": report.key.hex(),
        "gamma": report.gamma,
        "bounds": report.bounds,
        "moves": [
            (move.name, move.key.hex(), move.same_side, move.bounds) for move in report.moves
        ],
        "worker": report.worker,
        "nodes": report.nodes,
        "seconds": round(report.seconds, 3),
    }
    return json.dumps(fields, separators=(",", ":"))


def _decode(text: str) -> Report:
    fields = json.loads(text)
    fields["key"] = bytes.fromhex(fields["key"])
    fields["bounds"] = Bounds(*fields["bounds"])
    fields["moves"] = tuple(
        Move(name, bytes.fromhex(key), same_side, Bounds(*bounds))
        for name, key, same_side, bounds in fields["moves"]
    )
    return Report(**fields)
