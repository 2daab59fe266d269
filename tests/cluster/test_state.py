"""The state folder: what it keeps, and what it refuses."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from cutnode.cluster.jobs import Bounds
from cutnode.cluster.state import FILE_NAME, State, Subject

# A solve that has found who wins, but not yet how soon.
FIXTURE = Path(__file__).parent / "fixtures/v1"
POSITION = ["connect4:6x5", "12"]
SUBJECT = Subject("connect4:6x5", "12", "010101010203", "")


@pytest.fixture
def state(tmp_path):
    return Path(shutil.copytree(FIXTURE, tmp_path / "state"))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def reports_in(folder):
    with closing(State(folder, SUBJECT, make_guess=None)) as state:
        return list(state.reports())


def refusal(solve, folder, *words, status=2):
    before = contents(folder)
    run = solve(*words, state=folder)
    assert (run.returncode, run.stdout) == (status, "")
    assert contents(folder) == before
    return run.stderr


def test_a_state_of_version_1_goes_on(solve, state):
    before = reports_in(state)
    result = solve(*POSITION, "--window", "-1,1", "--json").json[-1]
    assert (result["stop_reason"], result["stats"]["nodes"]) == ("STOP_REASON_WINDOW", "319255")
    assert reports_in(state) == before

    assert solve(*POSITION, "--json").json[-1]["value"] == 1
    after = reports_in(state)
    assert after[: len(before)] == before != after


def test_a_state_of_another_position_or_board_is_refused(solve, state):
    for other in [["connect4:6x5", "65"], ["connect4:6x5"], ["connect4:6x4", "12"]]:
        assert "holds a solve of connect4:6x5 12, not of" in refusal(solve, state, *other)


def test_a_state_of_another_generator_is_refused(solve, tmp_path):
    """The two roots have one key."""
    assert solve("generated", "width=2,depth=2").returncode == 0
    assert "width=3" in refusal(solve, tmp_path / "state", "generated", "width=3,depth=2")


def test_a_state_of_another_plugin_is_refused(solve, plugins, tmp_path):
    assert solve("kalah:2,2", "--plugin", plugins / "kalah.so").returncode == 0
    moved = Path(shutil.copy(plugins / "kalah.so", tmp_path / "moved.so"))
    assert solve("kalah:2,2", "--plugin", moved).returncode == 0
    moved.write_bytes(moved.read_bytes() + b"rebuilt")
    assert "another plugin" in refusal(solve, tmp_path / "state", "kalah:2,2", "--plugin", moved)


def test_a_state_in_use_is_refused(solve, state):
    before = contents(state)
    with closing(State(state, SUBJECT, make_guess=None)):
        run = solve(*POSITION)
    assert (run.returncode, contents(state)) == (2, before)
    assert "in use" in run.stderr


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("PRAGMA user_version = 2", "version 2"),
        ("PRAGMA application_id = 0", "no state of cutnode-cluster"),
        ("DELETE FROM jobs WHERE number = (SELECT max(number) FROM jobs)", "checksum"),
        ("UPDATE solve SET guess = guess + 1", "checksum"),
        ("DROP TABLE jobs", "damaged"),
        (lambda data: data.replace(b'"bounds":[-', b'"bounds":[ ', 1), "checksum"),
        (lambda data: data.replace(b'"gamma"', b'"\xffamma"', 1), "damaged"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"", "damaged"),
        (lambda data: b"some notes" * 100, "damaged"),
    ],
)
def test_a_damaged_or_newer_state_is_refused(solve, state, change, words):
    path = state / FILE_NAME
    if callable(change):
        path.write_bytes(change(path.read_bytes()))
    else:
        with closing(sqlite3.connect(path)) as database, database:
            database.execute(change)
    assert words in refusal(solve, state, *POSITION)


def test_a_contradiction_stops_this_run_and_every_later_one(solve, state):
    honest = next(report for report in reports_in(state) if not report.moves)
    lie = replace(honest, bounds=Bounds(lower=honest.bounds.upper + 1), worker="faulty")
    with closing(State(state, SUBJECT, make_guess=None)) as opened:
        opened.save([lie])
    message = refusal(solve, state, *POSITION, status=1)
    assert "CONTRADICTION" in message
    assert "(on faulty)" in message
