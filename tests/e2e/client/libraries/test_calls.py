"""Each call of the Python package, against a real server."""

import dataclasses
import pickle
import random

import pytest
import tblib.pickling_support

import harness
from client.libraries.positions import ENDLESS, TRIVIAL
from cutnode import (
    DeadlineError,
    Generator,
    InvalidInputError,
    NoProofError,
    Position,
    StopReason,
    Tree,
    TreeNode,
    messages,
)
from cutnode.v1 import search_pb2

WIN = Position("connect4", "32164625")


def random_tree(rng, depth):
    if depth == 0:
        return rng.randint(-50, 50)
    return [random_tree(rng, rng.randrange(depth)) for _ in range(rng.randint(1, 3))]


def minimax(tree, choose=max, answer=min):
    if isinstance(tree, int):
        return tree
    return choose(minimax(child, answer, choose) for child in tree)


def test_a_result_holds_what_the_command_line_prints(engine, server, cutnode):
    result = engine.search(WIN, cold=True, threads=1)
    flags = ["--cold", "--threads", 1, "--json", "--server", server.address]
    [printed] = cutnode("solve", "connect4", WIN.source, *flags).json
    assert (result.value, result.exact, result.stop_reason) == (11, True, StopReason.SOLVED)
    assert (result.best_move, list(result.pv)) == (printed["best_move"], printed["pv"])
    assert result.stats.nodes == int(printed["stats"]["nodes"])
    assert [probe.gamma for probe in result.probes] == [p["gamma"] for p in printed["probes"]]
    assert (result.proof, result.trace) == (None, None)
    fields = {field.name for field in dataclasses.fields(result)}
    assert fields == set(search_pb2.SearchResult.DESCRIPTOR.fields_by_name)
    assert pickle.loads(pickle.dumps(result)) == result


def test_every_kind_of_source(engine):
    flat = Tree(nodes=[TreeNode(children=[1, 2]), TreeNode(name="a", value=0), TreeNode(value=-5)])
    named = {"player": "min", "children": [{"name": "é", "value": -7}, 4]}
    for position, value, move in [
        (Position("tree", "[[3,5],[2,9]]"), 3, "0"),
        (TRIVIAL.play("1"), 2, "0"),
        (Position("tree", named), -7, "é"),
        (Position("tree", flat), 0, "a"),
        (Position("tree", 0), 0, ""),
        (Position("generated", Generator(width=3, depth=4, value=17, first_best=1)), 17, "0"),
    ]:
        result = engine.search(position)
        assert (result.value, result.best_move) == (value, move)


def test_options_reach_the_server(engine):
    assert engine.search(WIN, window=(-1, 1), cold=True).stop_reason == StopReason.WINDOW
    assert engine.search(ENDLESS, depth_limit=2, time_limit=None).depth == 2
    bulk = messages.Priority.BULK
    assert engine.search(ENDLESS, node_limit=100, priority=bulk).stop_reason == StopReason.NODES
    for seconds in [0, 0.02]:
        assert engine.search(ENDLESS, time_limit=seconds).stop_reason == StopReason.TIME
    assert engine.search(TRIVIAL, algorithm="mtdf-plain", guess=-9).probes[0].gamma in {-9, -8}
    trace = engine.search(TRIVIAL, algorithm="alphabeta", trace=True).trace
    assert [leaf.value for leaf in trace.leaves] == [3, 5, 2]


@pytest.mark.parametrize(
    ("position", "options", "words"),
    [
        (Position("connect4", "4444444"), {}, "column 4 is full"),
        (Position("draughts"), {}, "draughts"),
        (Position("connect4", moves=[4.5]), {}, "moves"),
        (Position("tree", [object()]), {}, "source"),
        (Position("generated", Generator(width=-1)), {}, "generator"),
        (TRIVIAL, {"threads": -1}, "threads"),
        (TRIVIAL, {"window": (1,)}, "window: give a pair"),
        (TRIVIAL, {"window": (1, 1)}, "window"),
        (TRIVIAL, {"time_limit": "1s"}, "time_limit: give a finite number"),
        (TRIVIAL, {"time_limit": -0.5}, "time_limit"),
        (TRIVIAL, {"timeout": float("nan")}, "timeout"),
    ],
)
def test_bad_input_is_named(engine, position, options, words):
    with pytest.raises(InvalidInputError, match=words):
        engine.search(position, **options)


def test_misuse_says_what_to_write(engine):
    with pytest.raises(TypeError, match=r"no option 'time'.*time_limit"):
        engine.search(TRIVIAL, time=1)
    with pytest.raises(TypeError, match="expected a Position"):
        engine.search("connect4")
    with pytest.raises(InvalidInputError, match="list of moves"):
        Position("connect4", moves="44")


def test_a_timeout_gives_the_best_so_far(engine):
    result = engine.search(ENDLESS, timeout=0.6, threads=1)
    assert (result.stop_reason, result.best_move in set("123456789")) == (StopReason.TIME, True)
    assert engine.search(TRIVIAL, timeout=float("inf")).exact
    with pytest.raises(DeadlineError):
        engine.search(TRIVIAL, timeout=0)


def test_watch_gives_progress_and_then_the_result(engine):
    *progress, result = engine.watch(ENDLESS, time_limit=0.2, threads=1)
    assert {update.stop_reason for update in progress} == {StopReason.UNSPECIFIED}
    assert result.stop_reason == StopReason.TIME


def test_a_long_batch_agrees_with_minimax_and_outlasts_a_bad_position(engine):
    rng = random.Random(1)
    trees = [random_tree(rng, 4) for _ in range(1100)]
    positions = [Position("tree", tree) for tree in trees]
    positions.insert(1001, Position("connect4", "9"))
    answers = list(engine.batch(iter(positions)))
    assert isinstance(answers.pop(1001), InvalidInputError)
    assert [answer.value for answer in answers] == [minimax(tree) for tree in trees]
    assert list(engine.batch([])) == []
    with pytest.raises(InvalidInputError, match="algorithm"):
        list(engine.batch(positions, algorithm="guesswork"))


def test_describe_and_games(engine):
    view = engine.describe(Position("connect4", "444444"))
    assert (view.legal_moves, view.side_to_move, view.outcome) == (tuple("123567"), "X", None)
    assert engine.describe(Position("connect4", "121212").play("1")).outcome == -18
    catalog = engine.games()
    assert {"connect4", "tree"} <= {game.name for game in catalog.games}
    assert catalog.algorithms[0] == "mtdf"


def test_a_proof_passes_the_checker(engine, tmp_path):
    result = engine.prove(WIN, tmp_path / "win.proof")
    [checked] = harness.run_program("cutnode-verify", "--json", tmp_path / "win.proof").json
    assert (checked["proven"], checked["lower"], checked["upper"]) == (True, 11, 11)
    assert result.proof.bytes == checked["bytes"]


def test_a_proof_keeps_the_mode_of_the_file_that_it_replaces(engine, tmp_path):
    path = tmp_path / "old"
    path.touch()
    path.chmod(0o640)
    size = engine.prove(WIN, path).proof.bytes
    assert (path.stat().st_size, path.stat().st_mode & 0o777) == (size, 0o640)


def test_a_limit_gives_the_result_and_keeps_the_old_file(engine, tmp_path):
    tblib.pickling_support.install()  # As Dask does, so that an error is pickled with its context.
    path = tmp_path / "old"
    path.write_text("old")
    with pytest.raises(NoProofError) as caught:
        engine.prove(WIN, path, max_bytes=40)
    assert pickle.loads(pickle.dumps(caught.value)).result.value == 11
    progress = []
    with pytest.raises(NoProofError) as caught:
        engine.prove(ENDLESS, path, time_limit=0.2, threads=1, on_progress=progress.append)
    assert (caught.value.result.stop_reason, bool(progress)) == (StopReason.TIME, True)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")
    for bad in [tmp_path, tmp_path / "no" / "file"]:
        with pytest.raises(InvalidInputError, match=str(tmp_path)):
            engine.prove(ENDLESS, bad)


def test_an_enum_value_from_a_newer_server_is_kept():
    assert (StopReason(99), StopReason(99).name) == (99, "UNKNOWN_99")
