"""The log and the metrics."""

import socket

import pytest

from cutnode.v1.position_pb2 import Position
from service import calls
from service.calls import ENDLESS, TRIVIAL, Code, batch, connect4, refusal, search, watch


def test_one_line_a_request(start_server):
    server = start_server()
    nodes = server.stub.Search(search(connect4("4455"))).result.stats.nodes
    list(server.stub.SearchBatch(batch([TRIVIAL] * 5)))
    refusal(Code.INVALID_ARGUMENT, server.stub.Search, search(Position(game='\x1b[2J"\n\u202e')))
    events = server.stub.WatchSearch(watch(ENDLESS))
    next(events)
    events.cancel()
    calls.logged(server, "request", at_least=4)
    server.stop()

    requests = calls.logged(server, "request")
    lines = {(line["method"], line["code"]): line for line in requests}
    assert len(requests) == len(lines) == 4
    solved = {"position": "4455", "nodes": nodes, "stop_reason": "solved", "level": "info"}
    assert solved.items() <= lines["Search", "OK"].items()
    assert {"searches": 5, "priority": "bulk"}.items() <= lines["SearchBatch", "OK"].items()
    assert "position.game" in lines["Search", "INVALID_ARGUMENT"]["message"]
    assert lines["WatchSearch", "CANCELLED"]["nodes"] > 0
    assert server.stderr.isascii()
    assert "\x1b" not in server.stderr


def test_the_log_can_be_off(start_server):
    server = start_server("--log-level", "off")
    refusal(Code.INVALID_ARGUMENT, server.stub.Search, search(connect4("9")))
    assert (server.stop(), server.stderr) == (0, "")


def test_metrics_count_what_happened(start_server):
    server = start_server("--table", "1MiB", *calls.METRICS)
    assert calls.metrics(server)["cutnode_table_fill_ratio"] == 0
    stats = server.stub.Search(
        search(connect4("4453"), no_book=True, node_limit=100_000)
    ).result.stats
    refusal(Code.INVALID_ARGUMENT, server.stub.Search, search(connect4("9")))
    calls.logged(server, "request", at_least=2)

    samples = calls.metrics(server)
    assert {
        'cutnode_requests_total{code="OK",method="Search"}': 1,
        'cutnode_requests_total{code="INVALID_ARGUMENT",method="Search"}': 1,
        'cutnode_request_duration_seconds_count{method="Search"}': 2,
        'cutnode_queue_wait_seconds_count{priority="interactive"}': 2,
        'cutnode_searches_total{stop_reason="nodes"}': 1,
        "cutnode_nodes_total": stats.nodes,
        "cutnode_table_lookups_total": stats.table_lookups,
        "cutnode_table_hits_total": stats.table_hits,
        "cutnode_table_bytes": 2**20,
    }.items() <= samples.items()
    assert samples['cutnode_request_duration_seconds_sum{method="Search"}'] >= stats.seconds
    assert 0 < samples["cutnode_table_fill_ratio"] <= 1


def test_metrics_over_ipv6(start_server):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6")
    server = start_server("--threads", 3, "--metrics-listen", "[::1]:0")
    assert calls.metrics(server)["cutnode_threads"] == 3
