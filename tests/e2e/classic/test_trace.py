"""--trace, and the trace in the API."""

import json
import re

import pytest

from cutnode.v1 import position_pb2, search_pb2, service_pb2, trace_pb2

EXAMPLE = "[[[[41,5],[12,90]],[[101,80],[20,30]]],[[[10,80],[36,35]],[[50,36],[25,3]]]]"
BEST_FIRST_LEAVES = [41, 12, 10, 36, 5, 35, 50, 36]
OPERATORS = "6 5 6 5 4 5 4 5 6 5 4 5 4 2 4 2 4 3 1 2 6 5 4 2 4 3 1 3 1"


def search(server, game, text, **options):
    request = service_pb2.SearchRequest(
        position=position_pb2.Position(game=game, text=text),
        options=search_pb2.SearchOptions(**options),
    )
    return server.stub.Search(request, timeout=120).result


def table(text, title):
    """The rows of the table under `title`, as lists of cells."""
    lines = text.split(f"\n{title}")[1].split("\n\n")[0].splitlines()[2:]
    return [re.split(r"\s{2,}", line.strip()) for line in lines]


@pytest.mark.parametrize(
    ("algorithm", "leaves"),
    [
        ("alphabeta", [41, 5, 12, 90, 101, 80, 10, 36, 35, 50, 36]),
        ("sss", BEST_FIRST_LEAVES),
        ("sss2", BEST_FIRST_LEAVES),
        ("mt-sss", BEST_FIRST_LEAVES),
    ],
)
def test_json_lists_the_papers_leaves_with_their_paths(cutnode, algorithm, leaves):
    (result,) = cutnode(
        "solve", "tree", EXAMPLE, "--algorithm", algorithm, "--trace", "--json"
    ).json
    assert [leaf["value"] for leaf in result["trace"]["leaves"]] == leaves
    for leaf in result["trace"]["leaves"]:
        a, b, c, d = map(int, leaf["path"])
        assert json.loads(EXAMPLE)[a][b][c][d] == leaf["value"]
    assert result["trace"]["truncated"] is False


def test_people_get_probes_leaves_operators_and_nodes(cutnode):
    text = cutnode("solve", "tree", EXAMPLE, "--algorithm", "sss", "--trace").stdout
    assert [row[1:3] for row in table(text, "Probes")] == [
        ["value >= +inf", "no, at most 41"],
        ["value >= 41", "no, at most 36"],
        ["value >= 36", "no, at most 35"],
        ["value >= 35", "yes, at least 35"],
    ]
    assert [int(row[1]) for row in table(text, "Leaves")] == BEST_FIRST_LEAVES
    assert " ".join(row[1][0] for row in table(text, "Operators")) == OPERATORS
    root = ["Max", "35", "35", "-inf", "+inf", "alive", "All", "All", "critical", "(root)"]
    assert table(text, "Nodes")[0] == root


def test_nodes_carry_their_bounds_and_types(server):
    trace = search(server, "tree", EXAMPLE, algorithm="alphabeta", trace=True).trace
    deep_cut = trace.nodes[trace.nodes[trace.leaves[6].node].parent]
    assert (deep_cut.alpha, deep_cut.h_minus, deep_cut.f_plus) == (12, 12, 10)
    assert not any(deep_cut.HasField(name) for name in ("beta", "h_plus", "f_minus"))
    assert deep_cut.actual_type == trace_pb2.NODE_TYPE_CUT
    assert (deep_cut.in_max_tree, deep_cut.in_min_tree) == (True, False)
    pruned = [node.value for node in trace.nodes if node.child_count == 0 and not node.visited]
    assert sorted(pruned) == [3, 20, 25, 30, 80]


def test_a_traced_search_is_cold_and_on_one_thread(server):
    assert not search(server, "connect4", "2252576253462244111563365343671351441").HasField("trace")
    first, second = (
        search(server, "connect4", "52753311433677442422121", trace=True) for _ in "12"
    )
    assert first.trace == second.trace
    assert (first.value, first.stats.threads) == (8, 1)


def test_each_line_of_a_file_gets_its_trace(cutnode):
    lines = "width=2,depth=2\nwidth=3,depth=2,first_best=1\n"
    flags = ("solve", "generated", "--file", "-", "--algorithm", "minimax", "--trace")
    assert [len(r["trace"]["leaves"]) for r in cutnode(*flags, "--json", stdin=lines).json] == [
        4,
        9,
    ]
    assert cutnode(*flags, stdin=lines).stdout.count("Leaves, in order") == 2


def test_a_long_trace_says_that_it_is_cut_short(cutnode):
    text = cutnode(
        "solve", "generated", "width=30,depth=3", "--algorithm=minimax", "--trace"
    ).stdout
    assert "The trace was cut short" in text
    assert len(text.splitlines()) < 1000


@pytest.mark.slow
def test_the_largest_traces_fit_a_clients_default_message(server):
    chain = '{"name":"' + "n" * 255 + '","children":['
    named = chain * 900 + ",".join(map(str, range(100))) + "]}" * 900
    wordy = search(server, "tree", named, algorithm="minimax", trace=True)
    wide = "model=independent,width=2,depth=24,range=2000000000"
    busy = search(server, "generated", wide, algorithm="sss", trace=True)
    for result in (wordy, busy):
        assert result.trace.truncated
        assert 2**20 < result.ByteSize() < 4 * 2**20


def test_a_tree_that_outgrows_the_servers_memory_stops_with_true_bounds(cutnode, start_server):
    server = start_server("--request-memory", "16MiB")
    endless = "width=12,depth=40,value=17"
    for algorithm in ("sss", "sss2", "mt-sss-alive", "pns"):
        result = search(server, "generated", endless, algorithm=algorithm)
        assert result.stop_reason == search_pb2.STOP_REASON_MEMORY
        assert result.lower <= 17 <= result.upper
    run = cutnode("solve", "generated", endless, "--algorithm=sss", "--server", server.address)
    assert run.returncode == 0
    assert "until the memory limit" in run.stdout
