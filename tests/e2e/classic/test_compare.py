"""cutnode compare."""

import pytest

from cutnode.v1 import position_pb2, service_pb2

EXAMPLE = "[[[[41,5],[12,90]],[[101,80],[20,30]]],[[[10,80],[36,35]],[[50,36],[25,3]]]]"


def test_every_algorithm_on_the_worked_example(cutnode, server):
    table, minimum = cutnode("compare", "tree", EXAMPLE).stdout.split("\n\n")
    heads, *rows = map(str.split, table.splitlines())
    assert heads == ["algorithm", "value", "leaves", "distinct", "nodes", "probes", "time"]
    listed = server.stub.ListGames(service_pb2.ListGamesRequest()).algorithms
    assert [row[:2] for row in rows] == [[name, "35"] for name in listed]
    distinct = {row[0]: int(row[3]) for row in rows}
    assert [distinct[name] for name in ("minimax", "alphabeta", "sss", "mt-sss")] == [16, 11, 8, 8]
    assert minimum == "Knuth-Moore minimum for width 2 and depth 4: 7 leaves\n"


def test_json_has_the_counts_of_a_cold_solve_on_one_thread(cutnode):
    tree = ("generated", "width=5,depth=7,first_best=1")
    rows = cutnode("compare", *tree, "--algorithm", "alphabeta,mtdf", "--json").json
    assert [row["algorithm"] for row in rows] == ["alphabeta", "mtdf"]
    assert int(rows[0]["result"]["stats"]["leaves"]) == rows[0]["minimum_leaves"] == 5**4 + 5**3 - 1
    (alone,) = cutnode("solve", *tree, "--cold", "--threads", 1, "--json").json
    assert rows[1]["result"]["stats"]["nodes"] == alone["stats"]["nodes"]


def test_an_algorithm_that_would_never_end_is_given_up(cutnode):
    run = cutnode("compare", "connect4", "4455", "--algorithm", "minimax,pns", timeout=60)
    _, minimax, pns = run.stdout.splitlines()
    assert run.returncode == 0
    assert minimax.endswith("given up")
    assert pns.split()[:2] == ["pns", "18"]


def test_limits_hold_for_each_algorithm(cutnode):
    rows = cutnode("compare", "connect4:9x9", "--time", "20ms", "--json", timeout=60).json
    assert {row["result"]["stop_reason"] for row in rows} == {"STOP_REASON_TIME"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["tree", "[1,"], "position"), (["tree", "[1]", "--algorithm", "nope"], "no algorithm")],
)
def test_bad_input(cutnode, words, cause):
    run = cutnode("compare", *words)
    assert (run.returncode, run.stdout) == (2, "")
    assert cause in run.stderr


@pytest.mark.parametrize(
    ("game", "text", "depth"),
    [
        ("tree", "[[1,2],[3,4]]", 2),
        ("tree", '[{"id":"x","children":[1,2]},"x"]', 2),
        ("tree", '[[1,2],[3,{"player":"min","value":4}]]', 2),
        ("tree", "[[1,2],[3]]", 0),
        ("tree", "[[1,2],3]", 0),
        ("tree", '[[1,2],{"player":"max","children":[3,4]}]', 0),
        ("tree", "5", 0),
        ("generated", "width=3,depth=9,path=1", 8),
        ("generated", "width=2..3", 0),
        ("connect4", "", 0),
    ],
)
def test_only_a_uniform_tree_has_a_uniform_depth(server, game, text, depth):
    request = service_pb2.DescribePositionRequest(
        position=position_pb2.Position(game=game, text=text)
    )
    assert server.stub.DescribePosition(request).uniform_depth == depth
