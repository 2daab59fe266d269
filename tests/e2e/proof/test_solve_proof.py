"""`cutnode solve --proof`, checked by cutnode-verify and by the second checker."""

import os
import signal
import subprocess

import pytest

import harness
from proof import second_checker

POSITION = "444444333333525666"  # X wins with 2.
LARGER = "6323454652623215"  # Its proof takes several kilobytes.
WORKED = "[[[[41,5],[12,90]],[[101,80],[20,30]]],[[[10,80],[36,35]],[[50,36],[25,3]]]]"
INFINITY = float("inf")


@pytest.fixture
def solve(cutnode, server, tmp_path):
    """Runs the client in an empty folder."""

    def run(*args, **settings):
        return cutnode("solve", *args, "--server", server.address, cwd=tmp_path, **settings)

    return run


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_worked_example_has_seven_leaves(cutnode, verify, tmp_path):
    run = cutnode("solve", "tree", WORKED, "--proof", "a.proof", cwd=tmp_path)
    assert run.returncode == 0
    assert "exactly 35, in 18 nodes" in run.stdout
    [found] = verify(tmp_path / "a.proof", "--json").json
    assert (found["position"], found["lower"], found["leaves"]) == (WORKED, 35, 7)


@pytest.mark.parametrize(
    ("window", "bounds"),
    [("-9,9", (2, 2)), ("-1,1", (1, INFINITY)), ("2,3", (-INFINITY, 2)), ("5,6", (-INFINITY, 5))],
)
def test_a_window_gives_one_bound_unless_it_holds_the_value(solve, tmp_path, window, bounds):
    run = solve("connect4", POSITION, "--window", window, "--proof", "a", "--json")
    assert second_checker.check((tmp_path / "a").read_bytes()) == (POSITION, *bounds)
    summary = run.json[0]["proof"]
    assert (summary.get("lower", -INFINITY), summary.get("upper", INFINITY)) == bounds


def test_a_tiny_table_proves_the_same(cutnode, tmp_path):
    flags = ["--table", "1KiB", "--threads", 4, "--moves", "7,1"]
    assert cutnode("solve", "connect4", POSITION, *flags, "--proof", tmp_path / "a").returncode == 0
    assert second_checker.check((tmp_path / "a").read_bytes()) == (POSITION + "71", 1, 1)


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["connect4", LARGER, "--max-proof", "1KiB"], "size limit of 1KiB"),
        (["connect4:9x9", "--time", "50ms"], "time ran out"),
        (["connect4:9x9", "--depth", 2], "depth limit"),
    ],
)
def test_past_a_limit_it_answers_says_so_and_writes_nothing(solve, tmp_path, args, cause):
    (tmp_path / "old").write_text("kept")
    for name in ("old", "new"):
        run = solve(*args, "--proof", name, "--json")
        assert run.returncode == 1
        assert cause in run.stderr
        assert run.json[0]["best_move"]
        assert "proof" not in run.json[0]
    assert names(tmp_path) == ["old"]
    assert (tmp_path / "old").read_text() == "kept"


def test_a_write_that_fails_leaves_nothing(solve, tmp_path):
    small_files = ["bash", "-c", 'trap "" XFSZ; ulimit -f 1; exec "$@"', "bash"]
    run = solve("connect4", LARGER, "--proof", "a", launcher=small_files)
    assert (run.returncode, names(tmp_path)) == (2, [])
    assert "cannot write a: File too large" in run.stderr


def test_a_link_is_followed_and_a_pipe_is_kept(solve, verify, tmp_path):
    (tmp_path / "real").touch()
    (tmp_path / "link").symlink_to("real")
    solve("tree", WORKED, "--proof", "link")
    assert verify(tmp_path / "real").returncode == 0
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        solve("tree", WORKED, "--proof", "pipe")
        assert pipe.read() == (tmp_path / "real").read_bytes()


def test_ctrl_c_writes_nothing(tmp_path):
    command = [harness.BIN / "cutnode", "solve", "connect4:9x9", "--proof", "a"]
    settings = {"cwd": tmp_path, "env": harness.environment(), "stdout": subprocess.PIPE}
    with subprocess.Popen(command, **settings) as client:
        client.stdout.readline()
        client.send_signal(signal.SIGINT)
        client.communicate()
    assert (client.returncode, names(tmp_path)) == (130, [])


@pytest.mark.parametrize(
    "flags",
    [
        ["--proof", "no/a"],
        ["--proof", "."],
        ["--proof", "-"],
        ["--proof", "a", "--max-proof", "2GiB"],
        ["--max-proof", "1MiB"],
    ],
)
def test_bad_flags_are_refused_before_the_search(solve, flags):
    assert solve("connect4:9x9", *flags, timeout=30).returncode == 2


def test_a_list_gets_a_folder_and_a_failed_line_loses_no_other(solve, verify, tmp_path):
    lines = f"# A suite\n121212 18\n1111111\n{LARGER}\n4455 18\n"
    flags = ["--file", "-", "--proof", "out/here", "--max-proof", "1KiB", "--json"]
    run = solve("connect4", *flags, stdin=lines)
    assert run.returncode == 2
    assert ["proof" in line for line in run.json] == [True, False, False, True]
    assert "line 4: no proof was written" in run.stderr
    assert names(tmp_path / "out/here") == ["2.proof", "5.proof"]
    assert (
        "connect4 4455: the value for X is exactly 18"
        in verify(tmp_path / "out/here/5.proof").stdout
    )


@pytest.mark.parametrize("name", ["Test_L3_R1", "Test_L2_R1"])
@pytest.mark.slow
def test_every_position_of_a_suite_is_proven(solve, verify, suites, tmp_path, name):
    suite = suites / "connect4" / name
    run = solve("connect4", "--file", suite, "--proof", ".", "--threads", 2, "--check")
    assert run.returncode == 0, run.stderr
    lines = map(str.split, suite.read_text().splitlines())
    wanted = [(position, int(value), int(value)) for position, value in lines]
    files = [tmp_path / f"{line}.proof" for line in range(1, len(wanted) + 1)]
    checked = verify("--json", *files)
    assert checked.returncode == 0
    assert [(line["position"], line["lower"], line["upper"]) for line in checked.json] == wanted
    assert [second_checker.check(file.read_bytes()) for file in files] == wanted
