"""Every file that the client writes appears whole or not at all, and is never its input."""

import pytest

TREE = "[[3,5],[2,9]]"
# Each command ends with the flag that names its output.
WRITERS = {
    "out.proof": ["solve", "tree", "--proof"],
    "out.dot": ["solve", "tree", "--picture"],
    "review.svg": ["review", "tree", "--moves", "0,0", "--plot"],
    "load.svg": ["load", "tree", "--requests", "1", "--plot"],
}


@pytest.fixture(params=WRITERS)
def target(request, tmp_path):
    path = tmp_path / request.param
    path.write_text(TREE)
    path.chmod(0o640)
    return path


@pytest.fixture
def write(cutnode, server, target):
    def run(*source, path=target, **settings):
        command = [*WRITERS[target.name], path, *source, "--server", server.address]
        return cutnode(*command, **settings)

    return run


def test_a_failed_write_keeps_the_old_file(write, target):
    run = write(TREE, launcher=["prlimit", "--fsize=20"])
    assert "File too large" in run.stderr
    assert run.returncode != 0
    assert target.read_text() == TREE
    assert list(target.parent.iterdir()) == [target]


def test_a_replaced_file_keeps_its_mode_and_a_link_stays_one(write, target):
    link = target.with_stem("link")
    link.symlink_to(target.name)
    assert write(TREE, path=link).returncode == 0
    assert target.read_bytes() != TREE.encode()
    assert (target.stat().st_mode & 0o777, link.is_symlink()) == (0o640, True)


def test_the_input_is_not_written_under_any_name(write, target):
    (target.parent / "input").hardlink_to(target)
    run = write("--file", target.parent / "input")
    assert (run.returncode, target.read_text()) == (2, TREE)
    assert "is an input" in run.stderr
