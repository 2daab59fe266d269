"""The command on each kind of game, against one server's own search of the whole position."""

import pytest

import book_file
import harness

# White must pass after g2, which leads to the second.
OTHELLO = "XXXXXXXXXXXXXO-OXXXOOOOOXXXOXO-OXOOXOOOOXOOOOXO-X-OOOOXX----OXXX X"
OTHELLO_PASS = "XXXXXXXXXXXXXXXOXXXOOXOOXXXOXO-OXOOXOOOOXOOOOXO-X-OOOOXX----OXXX O"
TREE = "model=incremental,width=2..4,depth=6,seed=3"


def client(*words):
    run = harness.run_program("cutnode", *words, "--json")
    assert run.returncode == 0, run.stderr
    return run.json[-1]


def check_against_one_server(result, position):
    truth = client("solve", *position, "--all-moves", "--cold")
    value, worth = truth["value"], {move["move"]: move["value"] for move in truth["moves"]}
    assert result.keys() == truth.keys()
    assert result["lower"] == value == result["upper"]
    assert (result["exact"], result["stop_reason"]) == (True, "STOP_REASON_SOLVED")
    assert worth[result["best_move"]] == value
    assert result["outcome"]["kind"] == truth["outcome"]["kind"]
    assert client("show", *position, "--moves", ",".join(result["pv"]))["game_over"]


@pytest.mark.parametrize(
    "position",
    [
        ["connect4:6x4", "1"],
        ["othello", OTHELLO],
        ["othello", OTHELLO_PASS],
        ["generated", TREE],
        ["generated", TREE, "--moves", "1"],  # Min is to move, and values are still for Max.
        ["generated", "model=independent,width=2,depth=5,range=2147483647", "--moves", "0"],
        ["generated", "width=2,depth=3,range=1,value=-2147483645", "--moves", "0"],
        ["kalah:3,3", "--plugin", "kalah.so"],  # A side may move twice.
        ["mnk:3,3,3", "--plugin", "mnk.so"],
    ],
    ids=" ".join,
)
def test_the_value_the_move_and_the_line_are_right(solve, position, plugins, monkeypatch):
    monkeypatch.chdir(plugins)
    run = solve(*position, "--json", "--book-out", plugins / "book")
    assert run.returncode == 0, run.stderr
    check_against_one_server(run.json[-1], position)
    plugin = position[-2:] if "--plugin" in position else []
    audit = harness.run_program("cutnode", "book", "check", "book", "--sample", 10, *plugin)
    (plugins / "book").unlink()
    assert audit.returncode == 0, audit.stdout + audit.stderr


@pytest.mark.parametrize("moves", [[], ["--moves", "1"]], ids=["max", "min"])
def test_a_window_is_in_the_terms_of_the_result_and_may_change_between_runs(solve, moves):
    position = ["generated", TREE, *moves]
    truth = client("solve", *position, "--all-moves")
    value, worth = truth["value"], {move["move"]: move["value"] for move in truth["moves"]}

    def within(low, high):
        result = solve(*position, "--window", f"{low},{high}", "--json").json[-1]
        assert result["lower"] <= value <= result["upper"]
        return result

    high, low = within(value - 90, value - 80), within(value + 80, value + 90)
    assert high["value"] == high["lower"] >= value - 80
    assert low["value"] == low["upper"] <= value + 80
    assert high["stop_reason"] == "STOP_REASON_WINDOW"
    if moves:
        assert worth[low["best_move"]] <= low["upper"]
    else:
        assert worth[high["best_move"]] >= high["lower"]
    assert within(value - 1, value + 1)["exact"]


def test_a_server_plays_the_opening_from_the_book(solve, tmp_path):
    book = tmp_path / "5x5.book"
    solve.plies = 0
    assert solve("connect4:5x5", "--book-out", book).returncode == 0
    assert int(client("solve", "connect4:5x5", "--pv-limit", 1)["stats"]["nodes"]) > 10_000

    def from_book(*position):
        result = client("solve", "connect4:5x5", *position, "--book", book, "--pv-limit", 1)
        assert result["book"]
        assert int(result["stats"]["nodes"]) < 100
        return result["value"]

    assert from_book() == 0
    assert solve("connect4:5x5", "--book-out", book, "--book-plies", 1).returncode == 0
    assert book_file.read(book).plies == 1
    assert from_book("5") == client("solve", "connect4:5x5", "5", "--pv-limit", 1)["value"]


def test_a_book_replaces_only_what_it_holds_itself(solve, tmp_path):
    book, notes = tmp_path / "4x4.book", tmp_path / "notes"
    notes.write_text("mine")
    harness.run_program("cutnode", "book", "build", "connect4:4x4", "--plies", 2, "--out", book)
    for path in [book, notes]:
        before = path.read_bytes()
        run = solve("connect4:4x4", "--book-out", path)
        assert (run.returncode, path.read_bytes()) == (2, before)
        assert "would not write again" in run.stderr
    assert "no folder" in solve("connect4:4x4", "--book-out", tmp_path / "no/book").stderr


def test_a_stopped_solve_with_no_book_takes_nothing_from_the_built_in_one(solve):
    result = solve("connect4", "--no-book", "--time", "1ms", "--json").json[-1]
    assert result["lower"] < 1 < result["upper"]
    assert result["stop_reason"] == "STOP_REASON_TIME"


def test_a_finished_game_is_answered(solve):
    result = solve("connect4", "1212121", "--json").json[-1]
    assert (result["value"], result["exact"], result["best_move"]) == (-18, True, "")


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (
            ["chess"],
            "chess cannot be solved on a cluster, since a position's value depends on the path",
        ),
        (["tree", "[[1,2],[3,4]]"], "tree cannot be solved on a cluster"),
        (["generated", "width=1001,depth=2"], "at most 1,000 moves"),
        (["connect4", "1111111"], "column 1 is full"),
        (["connect4", "--window", "1,-1"], "LOW must be less than HIGH"),
        (["connect4", "--time", "5"], "with a unit"),
        (["connect4", "--time", "1s-5s"], "with a unit"),
        (["connect4", "--scheduler", ""], "not an address"),
        (["connect4", "--workers", "0"], "from 1 to 256"),
        (["connect4", "--book-plies", "2"], "needs --book-out"),
        (["connect4", "--plugin", "missing.so"], "No such file"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_reason(solve, tmp_path, words, reason):
    run = solve(*words)
    assert (run.returncode, run.stdout) == (2, "")
    assert reason in run.stderr
    assert not (tmp_path / "state").exists()
