"""The Prove RPC, as a program calls it."""

import re

import grpc
import pytest

from cutnode.v1 import service_pb2
from cutnode.v1.position_pb2 import PLAYER_MIN, Position, Tree, TreeNode
from service import calls
from service.calls import ENDLESS, TRIVIAL, Code, connect4, refusal, search

# Its proof takes 0.9 MB.
LARGE = Position(game="generated", text="width=24,depth=8,first_best=1,value=5")


def prove(position, max_bytes=0, **fields):
    options = calls.options(**fields)
    return service_pb2.ProveRequest(position=position, options=options, max_bytes=max_bytes)


def receive(stream):
    """The result, the chunks, and the call's code."""
    messages = []
    try:
        for message in stream:
            messages.append(message)
    except grpc.RpcError:
        pass
    events = " ".join(message.WhichOneof("event") for message in messages)
    assert re.fullmatch("(progress )*result( chunk)*", events), stream.details()
    [result] = [message.result for message in messages if message.HasField("result")]
    return result, [message.chunk for message in messages if message.chunk], stream.code()


def test_the_chunks_make_the_file_that_the_summary_describes(server, verify):
    result, chunks, code = receive(server.stub.Prove(prove(LARGE)))
    assert code == Code.OK
    assert len(chunks) > 2
    assert max(map(len, chunks)) <= 256 << 10
    [found] = verify("-", "--json", stdin=b"".join(chunks)).json
    assert (found["proven"], found["lower"], result.value) == (True, 5, 5)
    for name in ("lower", "upper", "bytes", "nodes", "leaves", "links"):
        assert found[name] == getattr(result.proof, name)


def test_a_flat_tree_is_proven_for_max_whoever_moves(server, verify):
    root = TreeNode(player=PLAYER_MIN, children=[1, 2])
    tree = Tree(nodes=[root, TreeNode(value=7), TreeNode(name="b", value=-4)])
    request = prove(Position(tree=tree), window={"low": 0, "high": 1})
    result, chunks, _ = receive(server.stub.Prove(request))
    assert (result.proof.HasField("lower"), result.proof.upper) == (False, 0)
    [found] = verify("-", "--json", "--after", "", stdin=b"".join(chunks)).json
    assert (found["side"], found["lower"], found["upper"], found["move"]) == ("Max", None, 0, "b")


@pytest.mark.parametrize(
    ("request_", "timeout", "code", "cause"),
    [
        (prove(LARGE, max_bytes=1000), None, Code.FAILED_PRECONDITION, "size limit of 1000B"),
        (prove(ENDLESS, node_limit=1000), None, Code.FAILED_PRECONDITION, "node limit"),
        (prove(ENDLESS, depth_limit=2), None, Code.FAILED_PRECONDITION, "depth limit"),
        (prove(connect4(""), seconds=0.3), None, Code.DEADLINE_EXCEEDED, "time ran out"),
        (prove(ENDLESS), 2, Code.DEADLINE_EXCEEDED, "time ran out"),
    ],
)
def test_a_limit_leaves_the_result_and_no_chunk(server, request_, timeout, code, cause):
    stream = server.stub.Prove(request_, timeout=timeout)
    result, chunks, ending = receive(stream)
    assert (ending, chunks, result.HasField("proof")) == (code, [], False)
    assert cause in stream.details()
    assert result.best_move


def test_bad_input(server):
    def message(request):
        return refusal(Code.INVALID_ARGUMENT, server.stub.Prove, request).details()

    assert "max_bytes" in message(prove(TRIVIAL, max_bytes=(1 << 30) + 1))
    assert "column 1 is full" in message(prove(connect4("1111111")))


def test_it_takes_a_slot_until_it_is_cancelled(start_server):
    server = start_server("--threads", 1, "--max-searches", 1, "--max-queue", 0, *calls.METRICS)
    stream = server.stub.Prove(prove(connect4("")))
    while not next(stream).progress.exact:
        pass
    refusal(Code.RESOURCE_EXHAUSTED, server.stub.Prove, prove(ENDLESS))
    stream.cancel()
    calls.await_load(server, 0, 0)
    calls.await_idle(server)


def test_a_slow_reader_holds_no_slot_and_misses_nothing(start_server, verify):
    server = start_server("--threads", 1, "--max-searches", 1, "--max-queue", 0, *calls.METRICS)
    with calls.own_channel(server.address, ("grpc.http2.bdp_probe", 0)) as channel:
        stream = calls.stub_of(channel).Prove(prove(LARGE))
        while not next(stream).HasField("result"):
            pass
        calls.await_load(server, 0, 0)
        assert server.stub.Search(search(TRIVIAL)).result.value == 3
        assert verify("-", stdin=b"".join(message.chunk for message in stream)).returncode == 0


@pytest.mark.slow
def test_it_keeps_within_the_memory_for_requests(start_server):
    server = start_server("--request-memory", "8MiB")
    larger = Position(game="generated", text="width=36,depth=8,first_best=1")
    stream = server.stub.Prove(prove(larger))
    result, chunks, code = receive(stream)
    assert (code, chunks, result.exact) == (Code.RESOURCE_EXHAUSTED, [], True)
    assert "--request-memory" in stream.details()
    for _ in range(5):  # They would not fit if each left its lease behind.
        assert receive(server.stub.Prove(prove(LARGE)))[2] == Code.OK


def test_shutdown_ends_it_as_unavailable(start_server):
    server = start_server()
    stream = server.stub.Prove(prove(ENDLESS))
    next(stream)
    server.process.terminate()
    assert receive(stream)[1:] == ([], Code.UNAVAILABLE)
