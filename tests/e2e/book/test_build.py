"""cutnode book build and check, and servers that are given the books."""

import signal
import subprocess
import time
from functools import cache
from pathlib import Path

import pytest

import book_file
import harness

FIXTURES = Path(__file__).parent / "fixtures"
MNK = harness.BIN.parent / "plugins/mnk.so"
ENDGAME = "----OOO----OOOO--OOOOOO-OOOOOOOXOOOOXXOXOOOXOOXXOOXXXX-XOXXXXX-- X"
TREE = "model=incremental,width=2..4,depth=8,seed=5"
SLOW_TREE = "model=incremental,width=4,depth=5,seed=5,leaf_cost_us=2000"


@cache
def four_by_four(columns):
    """Plain minimax. A column is a tuple of stones from the bottom: 1 if the mover's, else 0."""

    def stone(x, y):
        return columns[x][y] if 0 <= x < 4 and 0 <= y < len(columns[x]) else None

    lines = [((x, 0), (0, 1)) for x in range(4)] + [((0, y), (1, 0)) for y in range(4)]
    lines += [((0, 0), (1, 1)), ((0, 3), (1, -1))]
    empty = 16 - sum(map(len, columns))
    for (x, y), (right, up) in lines:
        if all(stone(x + i * right, y + i * up) == 0 for i in range(4)):
            return -(1 + empty // 2)
    swapped = [tuple(1 - own for own in column) for column in columns]
    children = (
        (*swapped[:x], (*swapped[x], 0), *swapped[x + 1 :]) for x in range(4) if len(swapped[x]) < 4
    )
    return max((-four_by_four(min(child, child[::-1])) for child in children), default=0)


def columns_of(key):
    return tuple(tuple(byte >> row & 1 for row in range(byte.bit_length() - 1)) for byte in key)


def build(cutnode, path, *arguments):
    run = cutnode("book", "build", *arguments, "--out", path)
    assert run.returncode == 0, run.stderr
    assert list(path.parent.glob("*.partial")) == []
    return book_file.read(path)


def scores(run):
    assert run.returncode == 0, run.stderr
    return {move["move"]: move["value"] for move in run.json[0]["moves"]}


def test_a_book_has_every_position_once_with_its_true_value(cutnode, tmp_path):
    book = build(cutnode, tmp_path / "b", "connect4:4x4", "--plies", 4, "--deeper", 300)
    assert (book.game, book.position, book.plies) == ("connect4:4x4", "", 4)
    stones = [sum(map(len, columns_of(key))) for key in book.entries]
    assert [stones.count(count) for count in range(5)] == [1, 2, 8, 26, 82]
    assert 300 <= sum(count > 4 for count in stones) < 400
    assert max(stones) == book.max_plies
    for key, bounds in book.entries.items():
        assert key <= key[::-1]
        assert bounds == (four_by_four(columns_of(key)),) * 2


@pytest.mark.parametrize(
    "position",
    [
        ("connect4:5x5", "33"),
        ("connect4:4x9", "22332233"),
        ("othello", ENDGAME),
        ("generated", TREE),
        ("generated", TREE, "--moves", "1"),
        ("mnk:4,3,3", "--plugin", MNK),
    ],
    ids=lambda position: position[0],
)
@pytest.mark.slow
def test_every_kind_of_game_is_answered_from_its_book(cutnode, tmp_path, position):
    path = tmp_path / "b"
    build(cutnode, path, *position, "--plies", 2)
    plugin = position[1:] if "--plugin" in position else ()
    assert cutnode("book", "check", path, *plugin).returncode == 0
    solve = ("solve", *position, "--all-moves", "--json", "--book", path)
    with_book, without = cutnode(*solve, "--pv-limit", 1), cutnode(*solve, "--no-book")
    assert scores(with_book) == scores(without)
    assert with_book.json[0]["book"]
    assert with_book.json[0]["stats"]["nodes"] == "0"
    assert not without.json[0]["book"]


def test_a_killed_build_goes_on_and_makes_the_same_book(cutnode, server, tmp_path):
    path, journal = tmp_path / "b", tmp_path / "b.partial"
    arguments = (
        "generated",
        SLOW_TREE,
        "--plies",
        "3",
        "--server",
        server.address,
        "--threads",
        "1",
    )
    command = [harness.BIN / "cutnode", "book", "build", *arguments, "--out", path]
    with subprocess.Popen(command, env=harness.environment()) as process:
        deadline = time.monotonic() + harness.PATIENCE_SECONDS
        while not (journal.exists() and journal.read_text().count("\n") >= 10):
            assert process.poll() is None
            assert time.monotonic() < deadline
            time.sleep(0.002)
        process.send_signal(signal.SIGSTOP)
        rival = cutnode("book", "build", *arguments, "--out", path)
        process.kill()
    assert (rival.returncode, "another build" in rival.stderr) == (2, True)
    assert not path.exists()
    whole_lines = journal.read_text().count("\n") - 1
    journal.write_bytes(journal.read_bytes()[:-3])  # As if the kill had cut a line.

    other = cutnode("book", "build", "connect4:4x4", "--plies", 1, "--out", path)
    assert (other.returncode, "not the work on this book" in other.stderr) == (2, True)
    resumed = cutnode("book", "build", *arguments, "--out", path)
    assert f"This run solved {4**3 - whole_lines} in" in resumed.stdout
    assert book_file.read(path) == build(cutnode, tmp_path / "fresh", *arguments)


def test_a_position_that_takes_too_long_has_its_moves_solved_instead(cutnode, tmp_path):
    tree = "model=incremental,width=3,depth=4,leaf_cost_us=5000"
    book = build(cutnode, tmp_path / "b", "generated", tree, "--plies", 0, "--time", "40ms")
    assert book.max_plies > 0
    assert cutnode("book", "check", tmp_path / "b").returncode == 0


def test_a_book_grows_from_what_it_has_and_no_other_file_is_replaced(cutnode, tmp_path):
    path = tmp_path / "b"
    first = build(cutnode, path, "connect4:4x4", "--plies", 3)
    assert build(cutnode, path, "connect4:4x4", "--plies", 1) == first
    assert (
        first.entries.items() < build(cutnode, path, "connect4:4x4", "--plies", 4).entries.items()
    )
    notes = tmp_path / "notes"
    notes.write_text("mine")
    for kept in (path, notes):
        before = kept.read_bytes()
        run = cutnode("book", "build", "connect4:5x4", "--plies", 1, "--out", kept)
        assert (run.returncode, kept.read_bytes()) == (2, before)


@pytest.mark.parametrize(
    ("position", "cause"),
    [
        (["chess"], "depends on the path"),
        (["tree", "[1,2]"], "one request alone"),
        (["connect4", "1212121"], "the game is over"),
    ],
)
def test_what_can_have_no_book_is_refused(cutnode, tmp_path, position, cause):
    run = cutnode("book", "build", *position, "--plies", 1, "--out", tmp_path / "b")
    assert (run.returncode, cause in run.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == []


def test_a_book_of_the_first_version_still_answers(cutnode):
    path = FIXTURES / "v1-5x4.book"
    assert "No flaw" in cutnode("book", "check", path).stdout
    solve = ("solve", "connect4:5x4", "12", "--all-moves", "--json")
    answered = cutnode(*solve, env={"CUTNODE_BOOK": path})
    assert all(move["book"] for move in answered.json[0]["moves"])
    assert scores(answered) == scores(cutnode(*solve))


def test_check_finds_each_kind_of_flaw(cutnode, tmp_path):
    def verdict(change):
        book = book_file.read(FIXTURES / "v1-5x4.book")
        book.plies = 3
        change(book.entries)
        book_file.write(book, tmp_path / "b")
        run = cutnode("book", "check", tmp_path / "b", "--sample", 1000)
        return run.returncode, run.stdout

    def stones(key):
        return sum(map(len, columns_of(key)))

    def loosen(entries):
        entries |= {key: (low - 1, high) for key, (low, high) in entries.items() if stones(key) > 3}

    def spoil(count):
        return lambda entries: entries.update(
            {next(k for k in entries if stones(k) == count): (6, 6)}
        )

    assert verdict(loosen)[0] == 0
    for change, flaw in [
        (spoil(0), "the book's root is 6 for the side to move, but its moves give 0"),
        (spoil(4), "but a fresh solve gives"),
        (lambda entries: entries.pop(b"\1\1\2\1\1"), "the position after 3 has no exact value"),
        (lambda entries: entries.update({b"\x1f" * 5: (0, 0)}), "1 key cannot be reached"),
    ]:
        status, output = verdict(change)
        assert (status, flaw in output) == (1, True), output


def test_a_damaged_cut_or_foreign_file_is_refused_by_name(cutnode, tmp_path):
    good = (FIXTURES / "v1-5x4.book").read_bytes()
    build(cutnode, tmp_path / "plugin", "mnk:3,3,3", "--plugin", MNK, "--plies", 1)
    (tmp_path / "damaged").write_bytes(good[:99] + bytes([good[99] ^ 1]) + good[100:])
    (tmp_path / "cut").write_bytes(good[:-20])
    (tmp_path / "text").write_text("4453 -2\n")
    for name, cause in [
        ("damaged", "checksum"),
        ("cut", "cut short"),
        ("text", "not a cutnode book"),
        ("plugin", 'a book of "mnk:3,3,3"'),
        ("absent", "No such file"),
    ]:
        path = tmp_path / name
        for run in (
            harness.run_program("cutnode-server", "--listen", "127.0.0.1:0", "--book", path),
            cutnode("solve", "connect4", "--book", path),
        ):
            assert run.returncode == 2
            assert str(path) in run.stderr
            assert cause in run.stderr
