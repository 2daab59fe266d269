"""cutnode review, and the Review call."""

import re
from xml.etree import ElementTree

import grpc
import pytest

from cutnode.v1 import service_pb2

SMALL = "connect4:5x4"
GAME = "3322411"  # X throws away a draw, O a win, and X the win that it is given.


@pytest.fixture
def review(cutnode, server):
    return lambda *args, **settings: cutnode(
        "review", *args, "--server", server.address, **settings
    )


def test_each_move_is_held_against_the_solved_positions_around_it(review, cutnode):
    moves = review(SMALL, GAME, "--time", "60s", "--json").json
    lines = "".join(f"{GAME[:length]}\n" for length in range(1, len(GAME) + 1))
    solved = cutnode("solve", SMALL, "--json").json
    solved += cutnode("solve", SMALL, "--file", "-", "--json", stdin=lines).json
    assert [move["number"] for move in moves] == list(range(1, len(GAME) + 1))
    assert "".join(move["played"]["move"] for move in moves) == GAME
    for move, before, after in zip(moves, solved, solved[1:], strict=False):
        assert move["proven"]
        assert move["result"]["position"] == before["position"]
        assert move["result"]["value"] == before["value"]
        assert move["played"]["value"] == -after["value"]
        assert move["loss"] == before["value"] + after["value"]
    assert [move["number"] for move in moves if move["mark"] == "MARK_BLUNDER"] == [3, 4, 7]


def test_a_person_sees_the_mistakes(review):
    run = review(SMALL, *GAME, "--time", "60s")
    assert (run.returncode, run.stderr) == (0, "")
    assert re.search(r"\n +4  O +2\?\? +-7  \d +1 +8  blunder: X wins in 2 moves", run.stdout)
    assert re.search(r"\nX +2 blunders, 0 mistakes, 0 inaccuracies\nO +1 blunder,", run.stdout)


def test_a_game_that_cannot_be_solved_is_estimated_within_a_default_limit(review):
    (move,) = review("connect4:10x10", "1", "--json").json
    assert move["result"]["stop_reason"] == "STOP_REASON_TIME"
    assert not move["proven"]
    assert move["played"]["depth"] == move["result"]["depth"] > 1


def test_the_plot_is_svg_in_which_names_stay_text(review, tmp_path):
    tree = '[9, {"name": "<b>&", "children": [4, 1]}]'
    run = review("tree", tree, "--moves", "<b>&,0", "--plot", tmp_path / "game.svg")
    assert run.returncode == 0
    texts = [node.text for node in ElementTree.parse(tmp_path / "game.svg").iterfind(".//{*}text")]
    assert {"<b>&?", "0?", "The value after each move, for Max"} <= set(texts)


def test_a_bad_game_in_a_file_costs_only_itself(review):
    run = review(SMALL, "--file", "-", "--json", stdin="\ufeff123\r\n10\r\n# note\r\nC, c\r\n")
    assert run.returncode == 2
    assert [line.get("number") for line in run.json] == [1, 2, 3, None, 1, 2]
    assert "line 2: position: move 2: there is no column 0" in run.stderr


@pytest.mark.parametrize(
    ("args", "cause"),
    [([], "no moves to review"), (["33", "--plot", "game.png"], "ends in .svg")],
)
def test_refusals_name_the_cause(review, tmp_path, args, cause):
    run = review(SMALL, *args, cwd=tmp_path)
    assert (run.returncode, cause in run.stderr) == (2, True)


def test_the_call_goes_from_the_last_move_back_and_can_be_taken_up(server):
    def numbers(**fields):
        position = {"game": SMALL, "text": "33", "moves": ["2", "2"]}
        request = service_pb2.ReviewRequest(position=position, **fields)
        return [move.number for move in server.stub.Review(request)]

    assert numbers() == numbers(last_move=9) == [4, 3, 2, 1]
    assert numbers(last_move=2) == [2, 1]
    with pytest.raises(grpc.RpcError, match=r"options\.window: a review has no use"):
        numbers(options={"window": {"low": -1, "high": 1}})
