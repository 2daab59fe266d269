import pytest

from cutnode.v1 import service_pb2


@pytest.fixture
def describe(server):
    """describe(game, text, **fields) gives the DescribePositionResponse."""

    def call(game, text="", **fields):
        position = {"game": game, "text": text, **fields}
        return server.stub.DescribePosition(service_pb2.DescribePositionRequest(position=position))

    return call


@pytest.fixture
def read(cutnode, server):
    """read(game, content, *flags) runs `cutnode show` on a file, or another `command`."""

    def run(game, content, *flags, command="show"):
        flags = [*flags, "--json", "--server", server.address]
        return cutnode(command, game, "--file", "-", *flags, stdin=content)

    return run


@pytest.fixture
def check(read):
    """check(game, content, *flags) runs `cutnode solve --check` on a file."""
    return lambda game, content, *flags: read(game, content, "--check", *flags, command="solve")
