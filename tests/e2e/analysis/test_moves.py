"""Scored moves, outcomes and levels of skill, through the client and the API."""

import re

import pytest

from cutnode.v1 import search_pb2, service_pb2

WIN = "32164625"
WIN_VALUES = {"3": 11, "4": 4, "5": 0, "6": -2, "2": -3, "1": -4, "7": -5}


@pytest.fixture
def solve(cutnode, server):
    return lambda *args, **settings: cutnode("solve", *args, "--server", server.address, **settings)


def values(result):
    return {move["move"]: move["value"] for move in result["moves"]}


def test_each_move_has_the_value_of_the_position_after_it(solve):
    (result,) = solve("connect4", WIN, "--all-moves", "--json").json
    assert list(values(result).items()) == list(WIN_VALUES.items())
    after = solve(
        "connect4", "--file", "-", "--json", stdin="".join(f"{WIN}{m}\n" for m in "3456217")
    )
    assert [-child["value"] for child in after.json] == list(WIN_VALUES.values())


def test_a_person_sees_a_row_a_move(solve):
    text = solve("connect4", WIN, "--top-moves", 3).stdout
    assert re.search(
        r"3 +11  X wins in 7 moves \(13 plies\).\n4 +4  X wins .*\n5 +0  A draw, .*\n\nValue", text
    )
    limited = solve("connect4:8x7", "--all-moves", "--depth", 5).stdout
    assert len(re.findall(r"^\d +~-?\d.* from -\d+ to \d+ .* at depth 5\.$", limited, re.M)) == 8


def test_only_says_whose_bounds_they_are(solve):
    text = solve("connect4", WIN, "--only", "a, B").stdout
    assert "O wins in 15 moves (30 plies), if X must play 1 or 2.\n" in text
    assert re.search(r"Only +1 2\nValue +-3\nBest move +2\n", text)
    (result,) = solve("connect4", WIN, "--only", "1", "--only", "2", "--json").json
    assert (result["only_moves"], result["upper"], result["moves"]) == (["1", "2"], -3, [])


def test_a_move_that_one_line_lacks_fails_that_line_alone(solve):
    run = solve("connect4:4x4", "--file", "-", "--only", "1", "--json", stdin="1111\n22\n")
    assert run.returncode == 2
    assert "only_moves: move 1: column 1 is full" in run.json[0]["error"]["message"]
    assert run.json[1]["best_move"] == "1"


def test_the_answer_of_a_whole_position_does_not_judge_some_of_its_moves(solve):
    run = solve("connect4", WIN, "+11", "--only", "1", "--check")
    assert (run.returncode, "comes with no answer" in run.stderr) == (2, True)


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["--only", ","], "--only: name at least one move"),
        (["--only", "0"], "columns count from 1"),
        (["--only", "3", "--proof", "p"], "play the move, and prove the position after it"),
        (["--all-moves", "--trace"], "a trace shows one search"),
        (["--skill", "11"], "from 1 to 10"),
    ],
)
def test_refusals_name_the_cause(solve, tmp_path, args, cause):
    run = solve("connect4", WIN, *args, cwd=tmp_path)
    assert (run.returncode, cause in run.stderr) == (2, True), run.stderr


def test_progress_scores_every_move_and_only_narrows(server):
    request = service_pb2.WatchSearchRequest(
        position={"game": "connect4", "text": WIN}, options={"all_moves": True, "cold": True}
    )
    *progress, last = server.stub.WatchSearch(request)
    assert progress
    assert last.result.stop_reason == search_pb2.STOP_REASON_SOLVED
    known = dict.fromkeys(WIN_VALUES, (-99, 99))
    for result in [*(event.progress for event in progress), last.result]:
        now = {score.move: (score.lower, score.upper) for score in result.moves}
        for move, value in WIN_VALUES.items():
            assert known[move][0] <= now[move][0] <= value <= now[move][1] <= known[move][1]
        known = now


@pytest.mark.parametrize(
    ("args", "fields", "summary"),
    [
        (
            ["connect4", "44553"],
            {"kind": "WIN", "side": "X", "moves": 1, "plies": 2, "proven": True},
            r"X wins in 1 move \(2 plies\)",
        ),
        (["connect4:4x4"], {"kind": "DRAW", "side": "", "proven": True}, "A draw, with best play"),
        (
            ["connect4", "4", "--depth", 6],
            {"kind": "LEAD", "player": "PLAYER_MAX", "proven": False},
            "X seems to stand better, at depth 6",
        ),
        (
            ["connect4", WIN, "--window", "-1,1", "--cold", "--guess", 1],
            {"kind": "WIN", "proven": True},
            r"X wins in at most \d+ moves .*",
        ),
        (
            ["tree", '{"player": "min", "children": [-3, 5]}'],
            {"kind": "SCORE", "side": "Max", "margin": -3, "proven": True},
            "Max gets -3, with best play",
        ),
    ],
)
def test_the_outcome_comes_as_fields_and_a_sentence(solve, args, fields, summary):
    (result,) = solve(*args, "--json").json
    outcome = result["outcome"]
    assert outcome | fields | {"kind": "OUTCOME_KIND_" + fields["kind"]} == outcome
    assert re.fullmatch(summary + r"\.", outcome["summary"])


def test_a_seed_gives_its_moves_on_any_server(solve, cutnode):
    lines = "".join(f"44{a}{b}\n" for a in "123" for b in "567")

    def moves(run, *flags):
        results = run("connect4", "--file", "-", "--json", "--skill", 4, *flags, stdin=lines).json
        assert {result["skill"] for result in results} == {4}
        return [result["best_move"] for result in results]

    def private(*args, **settings):
        return cutnode("solve", *args, "--threads", 3, "--table", "1KiB", **settings)

    assert moves(solve, "--seed", 7) == moves(private, "--seed", 7) != moves(solve, "--seed", 8)
