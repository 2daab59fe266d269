"""`cutnode solve` on one position, and the small commands."""

import json
import os
import pty
import re
import signal
import socket

import pytest

from cutnode.v1 import search_pb2, service_pb2

# X has three in the first column and is to move: a win with its 4th stone of 21.
WIN_IN_ONE = "121212"
SLOW_TREE = "model=independent,width=6,depth=9,leaf_cost_us=100"


def test_a_person_sees_the_board_the_winner_and_the_line(cutnode):
    run = cutnode("solve", "connect4", "4455")
    assert (run.returncode, run.stderr) == (0, "")
    assert ". . . X X . .\n1 2 3 4 5 6 7\n" in run.stdout
    assert "X to move.\nX wins in 2 moves (3 plies).\n" in run.stdout
    assert re.search(r"Value +18\nBest move +([36])\nLine +\1 \d \d\n", run.stdout)


@pytest.mark.parametrize(
    ("args", "sentence"),
    [
        (["connect4", "44553"], "X wins in 1 move (2 plies)."),
        (["connect4", WIN_IN_ONE + "1"], "X has won."),
        (["connect4:4x4"], "A draw, with best play."),
        (["connect4", "--depth", "3"], "until the depth limit"),
        (["tree", "[[3,5],[2,9]]"], "Max to move.\n\nValue      3\n"),
    ],
)
def test_the_outcome_is_in_plain_words(cutnode, server, args, sentence):
    assert sentence in cutnode("solve", *args, "--server", server.address).stdout


def test_json_has_the_proto_names_and_the_defaults(cutnode):
    (result,) = cutnode("solve", "connect4:4x4", "--json").json
    assert (result["position"], result["value"], result["exact"]) == ("", 0, True)
    assert result["stop_reason"] == "STOP_REASON_SOLVED"
    assert result["best_move"] == result["pv"][0]
    assert int(result["stats"]["nodes"]) > 0


def test_every_flag_reaches_the_request(cutnode, fake_server):
    requests = []

    def watch(request, context):
        requests.append(request)
        yield service_pb2.WatchSearchResponse(result={})

    flags = (
        "--time 1.5s --depth 3 --nodes 4 --algorithm mt-sss --guess -5 --window -7,-1 --cold"
        " --threads 6 --split-policy eager --parallel-probes 2 --priority bulk --moves 1,2"
    )
    address = fake_server(WatchSearch=watch)
    cutnode(
        "solve",
        "g",
        "a",
        "-",
        "-2",
        *flags.split(),
        "--moves",
        "3 4",
        "--json",
        "--server",
        address,
    )
    (request,) = requests
    assert (request.position.text, request.position.moves) == ("a - -2", ["1", "2", "3", "4"])
    assert request.options == search_pb2.SearchOptions(
        time_limit={"seconds": 1, "nanos": 500_000_000},
        depth_limit=3,
        node_limit=4,
        algorithm="mt-sss",
        guess=-5,
        window={"low": -7, "high": -1},
        cold=True,
        threads=6,
        split_policy="SPLIT_POLICY_EAGER",
        parallel_probes=2,
        priority="PRIORITY_BULK",
    )


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ([], "name a command"),
        (["slove"], "slove"),
        (["solve"], "GAME"),
        (["solve", "go"], "connect4"),
        (["solve", "connect4", "4444444"], "column 4 is full"),
        (["solve", "connect4", "40"], "count from 1"),
        (["solve", "connect4", "7 2"], "ambiguous"),
        (["solve", "connect4", "4\udcff"], "UTF-8"),
        (["solve", "connect4", "--fast"], "--fast"),
        (["solve", "connect4", "--time", "5"], "--time"),
        (["solve", "connect4", "--depth", "0"], "--depth"),
        (["solve", "connect4", "--window", "1"], "LOW,HIGH"),
        (["solve", "connect4", "--window", "1,-1"], "less than"),
        (["solve", "connect4", "--algorithm", "magic"], "mtdf"),
        (["solve", "connect4", "--table", "1"], "--table"),
        (["solve", "connect4", "44", "--file", "-"], "not both"),
        (["solve", "connect4", "--file", "missing.txt"], "missing.txt"),
        (["solve", "connect4", "--file", "."], "directory"),
        (["solve", "connect4", "--file", "-"], "no position"),
        (["games", "connect4"], "not expected"),
    ],
)
def test_bad_input_is_named_and_exits_with_2(cutnode, tmp_path, args, cause):
    run = cutnode(*args, cwd=tmp_path)
    assert run.returncode == 2
    assert cause in run.stderr


@pytest.mark.parametrize(
    ("line", "flags", "status"),
    [
        (f"{WIN_IN_ONE} 18", [], 0),
        (f"{WIN_IN_ONE} 17", [], 1),
        ("4455 18", ["--window", "-1,1"], 0),
        ("4455 -3", ["--window", "-1,1"], 1),
        ("4 -1", ["--depth", "2"], 1),
        (WIN_IN_ONE, [], 2),
    ],
)
def test_check_passes_only_what_is_proven(cutnode, server, line, flags, status):
    run = cutnode("solve", "connect4", line, "--check", *flags, "--server", server.address)
    assert run.returncode == status, run.stderr


def test_an_unreachable_server_exits_with_3(cutnode):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = "{}:{}".format(*deaf.getsockname())
        run = cutnode("solve", "connect4", "--json", env={"CUTNODE_SERVER": address})
        assert cutnode("health", "--server", address).returncode == 3
    assert run.returncode == 3
    assert run.json[0]["error"]["code"] == "UNAVAILABLE"
    assert address in run.stderr


def test_an_address_that_grpc_would_misread_is_refused(cutnode, server):
    host, port = server.address.split(":")
    for address in [f"{host}:{int(port) + 65536}", f"http://{server.address}", "unix:"]:
        run = cutnode("health", "--server", address)
        assert (run.returncode, "HOST:PORT" in run.stderr) == (2, True)


def test_a_terminal_shows_progress_and_ctrl_c_prints_the_best_so_far(spawn):
    screen, terminal = pty.openpty()
    client = spawn("solve", "generated", SLOW_TREE, "--time", "10m", "--json", stderr=terminal)
    os.close(terminal)
    shown = b""
    while b"best" not in shown:
        shown += os.read(screen, 4096)
    client.send_signal(signal.SIGINT)
    best = json.loads(client.stdout.read())
    assert client.wait() == 130
    os.close(screen)
    assert not best["exact"]
    assert best["best_move"] in list("012345")


def test_a_server_cannot_command_the_terminal(cutnode, fake_server):
    def describe(request, context):
        return service_pb2.DescribePositionResponse(board="\x1b[2J\n", legal_moves=["\x07"])

    run = cutnode("show", "g", "--server", fake_server(DescribePosition=describe))
    assert "\\x1b[2J" in run.stdout
    assert run.stdout.replace("\n", "").isprintable()


def test_output_that_cannot_be_written_is_an_error(spawn, server):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        client = spawn("games", "--server", server.address, stdout=full)
    assert "No space left" in client.stderr.read()
    assert client.wait() == 2


def test_show_draws_a_position_and_lists_its_moves(cutnode):
    assert re.search(
        r"O to move.*Moves +1 2 3 5 6 7\n", cutnode("show", "connect4", "4444441").stdout, re.S
    )
    run = cutnode("show", "connect4", "--file", "-", "--moves", "1", "--json", stdin="4\n9\nd d\n")
    assert [line.get("position") for line in run.json] == ["41", None, "441"]
    assert run.returncode == 2


def test_games_lists_examples_that_can_be_shown(cutnode, server):
    (listing,) = cutnode("games", "--json").json
    text = cutnode("games").stdout
    assert {"connect4", "tree", "generated"} <= {game["name"] for game in listing["games"]}
    for game in listing["games"]:
        assert game["name"] in text
        run = cutnode("show", game["name"], game["example"], "--server", server.address)
        assert run.returncode == 0, run.stderr


def test_health_help_and_version(cutnode, server):
    assert cutnode("health", "--server", server.address).stdout == "serving\n"
    assert re.fullmatch(r"cutnode \d+\.\d+\.\d+\n", cutnode("--version").stdout)
    assert "--window LOW,HIGH" in cutnode("solve", "--help").stdout
