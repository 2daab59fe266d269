"""`cutnode solve --proof` against a server whose stream goes wrong."""

import grpc
import pytest

from cutnode.v1.service_pb2 import ProveResponse

RESULT = ProveResponse(result={"exact": True, "proof": {"lower": 0, "upper": 0, "bytes": 6}})


@pytest.fixture
def prove(cutnode, fake_server, tmp_path):
    def run(handler):
        address = fake_server(Prove=handler)
        return cutnode("solve", "g", "--proof", tmp_path / "a", "--json", "--server", address)

    return run


def test_a_broken_call_starts_the_file_afresh(prove, tmp_path):
    attempts = []

    def handler(request, context):
        attempts.append(request)
        yield RESULT
        yield ProveResponse(chunk=b"old" if len(attempts) == 1 else b"new")
        if len(attempts) == 1:
            context.abort(grpc.StatusCode.UNAVAILABLE, "gone")
        yield ProveResponse(chunk=b"end")

    assert prove(handler).returncode == 0
    assert (tmp_path / "a").read_bytes() == b"newend"


@pytest.mark.parametrize("sent", [b"", b"short", b"too long"])
def test_a_file_of_the_wrong_size_is_not_written(prove, tmp_path, sent):
    run = prove(lambda request, context: iter([RESULT, ProveResponse(chunk=sent)]))
    assert (run.returncode, list(tmp_path.iterdir())) == (3, [])
    assert "proof" not in run.json[0]
