"""Each RPC, as a program calls it."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from google.protobuf.descriptor_pool import DescriptorPool
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import (
    ProtoReflectionDescriptorDatabase,
)

from cutnode.v1 import search_pb2, service_pb2
from cutnode.v1.position_pb2 import PLAYER_MIN, Generator, Position, Tree, TreeNode
from service import calls
from service.calls import ENDLESS, TRIVIAL, Code, batch, connect4, field, refusal, search, watch


def prescribed(value):
    return Position(generator=Generator(width=4, depth=8, seed=abs(value), value=value))


def test_search_gives_value_line_and_costs(server):
    result = server.stub.Search(search(TRIVIAL)).result
    assert (result.lower, result.upper, result.value, result.exact) == (3, 3, 3, True)
    assert (result.best_move, result.pv) == ("0", ["0", "0"])
    assert result.stop_reason == search_pb2.STOP_REASON_SOLVED
    assert result.stats.nodes > 0
    assert result.stats.probes == len(result.probes) > 0


def test_a_suite_line_brings_its_answer_and_moves_follow_the_text(server):
    result = server.stub.Search(search(connect4("4455 18"))).result
    assert result.value == result.expected.value == 18
    position = Position(game="connect4", text="44", moves=["5", "5"])
    assert server.stub.Search(search(position)).result.position == "4455"


def test_a_flat_tree_keeps_names_players_and_zero_leaves(server):
    nodes = [
        TreeNode(player=PLAYER_MIN, children=[1, 2]),
        TreeNode(name="high", value=7),
        TreeNode(name="low", value=0),
    ]
    result = server.stub.Search(search(Position(tree=Tree(nodes=nodes)))).result
    assert (result.value, result.best_move) == (0, "low")


@pytest.mark.parametrize(
    ("limit", "reason"),
    [({"seconds": 0.02}, "TIME"), ({"depth_limit": 3}, "DEPTH"), ({"node_limit": 5000}, "NODES")],
)
def test_a_limit_gives_the_best_so_far(server, limit, reason):
    result = server.stub.Search(search(ENDLESS, **limit)).result
    assert search_pb2.StopReason.Name(result.stop_reason) == f"STOP_REASON_{reason}"
    assert result.best_move in calls.ENDLESS_MOVES
    assert result.lower <= result.value <= result.upper
    assert not result.exact


def test_options_reach_the_search(server):
    request = search(prescribed(17), algorithm="mtdf-plain", guess=5, threads=1, cold=True)
    first, second = (server.stub.Search(request).result for _ in range(2))
    assert (first.probes[0].gamma, first.stats.threads) == (5, 1)
    assert first.stats.nodes == second.stats.nodes
    window = search_pb2.Window(low=-1, high=1)
    assert 1 <= server.stub.Search(search(prescribed(17), window=window)).result.lower <= 17


def test_watch_gives_progress_then_one_result(server):
    events = list(server.stub.WatchSearch(watch(ENDLESS, depth_limit=5)))
    kinds = [event.WhichOneof("event") for event in events]
    assert kinds == ["progress"] * (len(kinds) - 1) + ["result"]
    assert {event.progress.depth for event in events[:-1]} >= {1, 2, 3, 4}
    assert events[-1].result.depth == 5


def test_a_batch_answers_in_order_and_outlives_a_bad_position(server):
    positions = [prescribed(value) for value in range(1000)]
    positions[1] = connect4("1111111")
    answers = list(server.stub.SearchBatch(batch(positions)))
    assert [answer.index for answer in answers] == list(range(1000))
    bad = answers.pop(1)
    assert bad.status.code == Code.INVALID_ARGUMENT.value[0]
    assert "move 7" in bad.status.message
    assert all(a.status.code == 0 and a.result.value == a.index for a in answers)
    assert not list(server.stub.SearchBatch(batch([])))


def test_the_time_limit_holds_for_each_position_of_a_batch(server):
    answers = list(server.stub.SearchBatch(batch([ENDLESS] * 3, seconds=0.05)))
    assert [answer.result.stats.seconds > 0.025 for answer in answers] == [True] * 3


@pytest.mark.parametrize("padding", [0, 100_000])
def test_describe(server, padding):
    position = Position(game="tree", text=TRIVIAL.text + " " * padding, moves=["1"])
    found = server.stub.DescribePosition(service_pb2.DescribePositionRequest(position=position))
    assert (found.player, found.legal_moves, found.game_over) == (PLAYER_MIN, ["0", "1"], False)


def test_every_listed_example_can_be_searched(server):
    listing = server.stub.ListGames(service_pb2.ListGamesRequest())
    assert listing.algorithms[0] == "mtdf"
    assert {game.name for game in listing.games} >= {"connect4", "tree", "generated"}
    for game in listing.games:
        position = Position(game=game.name, text=game.example)
        assert server.stub.Search(search(position, depth_limit=2)).result.best_move


def test_concurrent_calls_get_their_own_answers(server):
    def solve(value):
        return server.stub.Search(search(prescribed(value))).result.value

    with ThreadPoolExecutor(24) as pool:
        assert list(pool.map(solve, range(-150, 150))) == list(range(-150, 150))


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (service_pb2.SearchRequest(), "position: give exactly one"),
        (search(Position(game="go")), "position.game"),
        (search(connect4("1111111")), "move 7: column 1 is full"),
        (search(Position(tree=Tree(nodes=[TreeNode(player=9, value=1)]))), "node 0: player"),
        (search(Position(generator=Generator(model=9))), "position.generator: model"),
        (search(TRIVIAL, algorithm="magic"), "options.algorithm"),
        (search(TRIVIAL, threads=2**32 - 1), "options.threads"),
        (search(TRIVIAL, depth_limit=1001), "options.depth_limit"),
        (search(TRIVIAL, seconds=-1), "options.time_limit"),
        (search(TRIVIAL, priority=9), "options.priority"),
        (search(TRIVIAL, split_policy=9), "options.split_policy"),
        (search(TRIVIAL, window=search_pb2.Window(low=1, high=1)), "options.window"),
    ],
)
def test_bad_input_names_its_field(server, bad, words):
    assert words in refusal(Code.INVALID_ARGUMENT, server.stub.Search, bad).details()


def test_bad_options_fail_a_whole_batch(server):
    bad = batch([TRIVIAL] * 2, algorithm="magic")
    assert "algorithm" in refusal(Code.INVALID_ARGUMENT, server.stub.SearchBatch, bad).details()


@pytest.mark.parametrize("message", [b"\xff", b"\x0a\x7f", b"\x00", field(1, field(1, b"\xff"))])
def test_bytes_that_are_no_request(server, message):
    error = calls.send_bytes(server.channel, "Search", message).exception()
    assert error.code() == Code.INVALID_ARGUMENT
    assert "protobuf" in error.details()


def test_fields_of_a_newer_client_are_ignored(server):
    message = field(15, b"new") + field(1, TRIVIAL.SerializeToString() + field(15, b"new"))
    answer = calls.send_bytes(server.channel, "Search", message).result()
    assert service_pb2.SearchResponse.FromString(answer).result.value == 3


def test_health_and_reflection(server):
    name = b"cutnode.v1.SearchService"
    assert calls.health(server.channel) == calls.SERVING
    assert server.channel.unary_unary(calls.HEALTH_CHECK)(field(1, name)) == calls.SERVING
    reflect = server.channel.stream_stream(
        "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
    )
    services, schema = reflect(iter([field(7, b"*"), field(4, name)]))
    assert name in services
    assert b"WatchSearchRequest" in schema


def test_unknown_fields_of_every_wire_type_are_skipped(server):
    decoy = calls.field(1, b"no position")
    unknown = b"\x78\x80\x01" + b"\x79" + bytes(8) + b"\x7d" + bytes(4) + b"\x7b" + decoy + b"\x7c"
    request = search(TRIVIAL).SerializeToString()
    answer = calls.send_bytes(server.channel, "Search", unknown + request).result()
    assert service_pb2.SearchResponse.FromString(answer).result.value == 3
    for broken in b"\x7b", b"\x7c", b"\x7e", b"\x79\x00", b"\x00":
        call = calls.send_bytes(server.channel, "Search", request + broken)
        assert call.exception().code() == Code.INVALID_ARGUMENT


def test_reflection_describes_every_service_that_it_lists(server):
    database = ProtoReflectionDescriptorDatabase(server.channel)
    names = database.get_services()
    assert {"cutnode.v1.SearchService", "grpc.health.v1.Health"} <= set(names)
    pool = DescriptorPool(database)
    assert all(pool.FindServiceByName(name).methods for name in names)
    with pytest.raises(KeyError):
        pool.FindServiceByName("no.Such")


def test_unknown_methods_and_services(server):
    assert calls.send_bytes(server.channel, "Guess", b"").exception().code() == Code.UNIMPLEMENTED
    unknown = calls.field(1, b"no.Such")
    refusal(Code.NOT_FOUND, server.channel.unary_unary(calls.HEALTH_CHECK), unknown)
    watching = server.channel.unary_stream("/grpc.health.v1.Health/Watch")(unknown)
    assert next(watching) == b"\x08\x03"  # SERVICE_UNKNOWN
    watching.cancel()
