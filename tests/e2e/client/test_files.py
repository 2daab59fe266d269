"""`cutnode solve --file`."""

import json
import signal
from functools import partial

import pytest

SUITE = "121212 18\n4455 18\n44553 -18\n"
POSITIONS = ["121212", "4455", "44553"]


@pytest.fixture
def solve(cutnode, server):
    return partial(cutnode, "solve", "--json", "--server", server.address)


def positions(run):
    return [line.get("position", line.get("line")) for line in run.json]


@pytest.mark.parametrize(
    "saved",
    [
        SUITE.encode("utf-8-sig"),
        SUITE.replace("\n", "\r\n").encode("utf-16"),
        SUITE.encode("utf-16-be"),
        SUITE.encode("utf-32"),
        SUITE.replace("\n", "\r").encode(),
        SUITE.rstrip().encode() + b"\0",
        SUITE.encode() + b"\x1a",
        SUITE.replace(" ", "\u00a0").replace("-", "\u2212").encode(),
        b"# caf\xe9\n\n  121212\t18  # quick\n,,\n4455,18\n \n44553;-18",
        b'"121212","18"\n"4455",18\n"44553 -18"\n',
        b"A B A B A B +18\nd,d,e,e,+18\nddeec -18\n",
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(solve, saved):
    run = solve("connect4", "--file", "-", "--check", stdin=saved)
    assert (run.returncode, positions(run)) == (0, POSITIONS), run.stderr
    assert "3 right, 0 wrong" in run.stderr


def test_a_bad_line_is_reported_in_its_place_and_stops_nothing(solve):
    lines = [b"# head", b"4455", b"4444444", b"\xe4", b"", b"1" * 100_000, b"121212"]
    run = solve("connect4", "--file", "-", stdin=b"\n".join(lines))
    assert (run.returncode, positions(run)) == (2, ["4455", 3, 4, 6, "121212"])
    assert run.json[1].keys() == {"line", "error"}
    assert run.json[1]["error"]["code"] == "INVALID_ARGUMENT"
    assert "column 4 is full" in run.json[1]["error"]["message"]


def test_a_bad_flag_is_reported_once(solve):
    for args in (["go"], ["connect4", "--algorithm", "magic"]):
        run = solve(*args, "--file", "-", stdin=SUITE)
        assert (run.returncode, len(run.json)) == (2, 1)


def test_check_names_the_wrong_line(cutnode):
    run = cutnode("solve", "connect4", "--file", "-", "--check", stdin=SUITE + "121212 3\n")
    assert run.returncode == 1
    assert run.stdout.splitlines()[0].startswith("121212: value 18, best 1, ")
    assert "line 4: wrong" in run.stderr
    assert "3 right, 1 wrong" in run.stderr


@pytest.mark.parametrize(("other", "reading"), [("4455 18", "7"), ("4 4 5 5", "72"), ("4455", 1)])
def test_a_short_line_takes_the_reading_of_a_later_one(solve, tmp_path, other, reading):
    path = tmp_path / "suite"
    path.write_text("7 2\n" + "121212\n" * 300 + other)
    assert positions(solve("connect4", "--file", path, "--depth", 1))[0] == reading


def test_a_long_file_is_answered_in_order(solve):
    lines = "".join(f"width=2,depth=2,value={value}\n" for value in range(1000))
    run = solve("generated", "--file", "-", "--check", stdin=lines)
    assert [result["value"] for result in run.json] == list(range(1000))


def test_a_pipe_is_answered_line_by_line_until_ctrl_c(spawn):
    client = spawn("solve", "connect4", "--file", "-", "--depth", 1, "--json")
    for position in ["4", *POSITIONS]:
        print(position, file=client.stdin, flush=True)
        assert json.loads(client.stdout.readline())["position"] == position
    client.send_signal(signal.SIGINT)
    assert client.wait() == 130


def test_a_tree_file_holds_one_tree_unless_it_is_jsonl(solve, tmp_path):
    (tmp_path / "one.json").write_text("# A tree\r\n[[3, 5],\r\n [2, 9]]\r\n", encoding="utf-16")
    (tmp_path / "many.JSONL").write_text("[[3,5],[2,9]]\n\n[1,7]\n")
    for name, values in [("one.json", [3]), ("many.JSONL", [3, 7])]:
        assert [line["value"] for line in solve("tree", "--file", tmp_path / name).json] == values
    assert "line 3" in solve("tree", "--file", "-", stdin="# A tree\n[1,\nx]").stderr


def test_a_tree_may_be_larger_than_a_default_grpc_message(cutnode):
    tree = json.dumps([[1_000_000 + row] * 700 for row in range(700)])
    assert len(tree) > 4 << 20
    assert "Value      1000699\n" in cutnode("solve", "tree", "--file", "-", stdin=tree).stdout


def test_a_tree_too_large_for_the_server_stops_nothing(cutnode, start_server, tmp_path):
    small = start_server("--request-memory", "32MiB")
    (tmp_path / "trees.jsonl").write_text(f"[1]\n[{'1,' * 1_000_000}1]\n[2]\n")
    run = cutnode(
        "solve", "tree", "--file", tmp_path / "trees.jsonl", "--json", "--server", small.address
    )
    assert (run.returncode, positions(run)) == (2, ["[1]", 2, "[2]"])


def test_input_past_the_limits_is_refused_unread(solve, spawn, server, tmp_path):
    with (tmp_path / "huge.json").open("wb") as huge:
        huge.truncate(2**30 + 1)
    assert "huge.json may have at most 1GiB" in solve("tree", "--file", huge.name).stderr
    endless = spawn("solve", "connect4", "--file", "/dev/zero", "--server", server.address)
    assert "at most 64KiB" in endless.stderr.readline()
