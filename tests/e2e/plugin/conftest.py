import subprocess
from functools import partial
from pathlib import Path

import pytest

import harness

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture(scope="session")
def build_heap(tmp_path_factory):
    """build_heap(*flags) compiles fixtures/heap.c against the frozen first header."""

    def build(*flags):
        library = tmp_path_factory.mktemp("plugin") / "heap.so"
        command = ["cc", "-std=c99", "-shared", "-fPIC", "-I", FIXTURES / "v1", *flags]
        subprocess.run([*command, FIXTURES / "heap.c", "-o", library], check=True)
        return library

    return build


@pytest.fixture(scope="session")
def heap(build_heap):
    return build_heap()


@pytest.fixture(scope="session")
def examples():
    """The flags that load both examples."""
    folder = harness.BIN.parent / "plugins"
    return ["--plugin", folder / "mnk.so", "--plugin", folder / "kalah.so"]


@pytest.fixture(scope="session")
def host(examples, heap):
    """A server with the examples and the heap."""
    started = harness.Server("--threads", 2, "--plugin", heap, *examples)
    yield started
    started.stop()


@pytest.fixture(scope="session")
def ask(host, cutnode):
    """ask(*args) runs the client against that server."""
    return lambda *args, **settings: cutnode(*args, "--server", host.address, **settings)


@pytest.fixture(scope="session")
def verify():
    return partial(harness.run_program, "cutnode-verify")
