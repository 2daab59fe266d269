from functools import partial

import pytest

import harness


@pytest.fixture(scope="session")
def verify():
    """verify(*args, stdin=b"") runs cutnode-verify and gives a harness.Run."""
    return partial(harness.run_program, "cutnode-verify")
