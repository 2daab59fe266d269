"""`cutnode uci` answers each `go` once, with servers that are slow, busy or dead."""

import os
import signal
import threading
from pathlib import Path

import chess
import grpc
import pytest

from cutnode.v1 import service_pb2

START_MOVES = {move.uci() for move in chess.Board().legal_moves}


def describe(request, context):
    return service_pb2.DescribePositionResponse(legal_moves=["a2a3", "d2d4", "e2e4"])


def line(depth, move, **fields):
    return {"depth": depth, "best_move": move, "pv": [move]} | fields


def hang(request, context):
    ended = threading.Event()
    if context.add_callback(ended.set):
        ended.wait()


def hangs_after(*progress):
    def watch(request, context):
        yield from (service_pb2.WatchSearchResponse(progress=step) for step in progress)
        hang(request, context)

    return watch


def children(pid):
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return [int(child) for task in tasks for child in (task / "children").read_text().split()]


@pytest.fixture
def gui_of_fake(gui, fake_server):
    def start(watch, describe=describe):
        uci = gui("--server", fake_server(WatchSearch=watch, DescribePosition=describe))
        uci.ask("isready", until="readyok")
        return uci

    return start


def test_the_request_carries_the_position_the_limits_and_the_options(gui_of_fake):
    requests = []

    def watch(request, context):
        requests.append(request)
        yield service_pb2.WatchSearchResponse(result=line(1, "d2d4"))

    settings = {"Threads": 3, "MultiPV": 2, "Skill Level": 4, "Seed": 9}
    gui_of_fake(watch).move(
        *(f"setoption name {name} value {value}" for name, value in settings.items()),
        "position fen board b moves x y",
        "go wtime 1 btime 600000 depth 5 nodes 6 mate 7 searchmoves e2e4 h1h8 d2d4",
    )
    ((position, options),) = [(request.position, request.options) for request in requests]
    assert (position.game, position.text) == ("chess", "board b")
    assert position.moves == ["x", "y"]
    assert (options.depth_limit, options.node_limit, options.mate_limit) == (5, 6, 7)
    assert (options.threads, options.top_moves, options.skill, options.seed) == (3, 2, 4, 9)
    assert options.only_moves == ["d2d4", "e2e4"]
    assert 10 < options.time_limit.seconds < 100


def test_a_rating_takes_the_place_of_the_level_only_while_strength_is_limited(gui_of_fake):
    skills = []

    def watch(request, context):
        skills.append(request.options.skill)
        yield service_pb2.WatchSearchResponse(result=line(1, "d2d4"))

    uci = gui_of_fake(watch)
    for setting in [
        "Skill Level value 3",
        "UCI_Elo value 1160",
        "UCI_LimitStrength value true",
        "UCI_Elo value 3000",
        "UCI_LimitStrength value false",
    ]:
        uci.move(f"setoption name {setting}", "go depth 1")
    assert skills == [3, 3, 6, 8, 3]


@pytest.mark.parametrize("go", ["go movetime 300", "go wtime 3000 btime 3000"])
def test_the_latest_progress_is_played_when_the_result_is_late(gui_of_fake, go):
    assert gui_of_fake(hangs_after(line(2, "e2e4"))).move(go) == "e2e4"


def test_no_depth_is_begun_after_one_that_ended_late_by_the_servers_watch(gui_of_fake):
    ends = [(1, "a2a3", 0.001), (2, "d2d4", 3600)]
    steps = [line(depth, move, stats={"seconds": seconds}) for depth, move, seconds in ends]
    uci = gui_of_fake(hangs_after(*steps))
    assert uci.move("go wtime 36000000 btime 36000000") == "d2d4"


def test_a_silent_search_leaves_a_legal_move(gui_of_fake):
    lines = gui_of_fake(hangs_after()).ask("go wtime 700 btime 700", until="bestmove")
    assert lines[-2:] == ["info string this move is legal, but was not searched", "bestmove a2a3"]


def test_a_silent_server_leaves_the_null_move(gui_of_fake):
    lines = gui_of_fake(hangs_after(), hang).ask("go wtime 200 btime 200", until="bestmove")
    assert lines == ["info string the server did not answer in time", "bestmove 0000"]


def test_a_search_that_had_no_time_is_made_up_for_by_a_shallow_one(gui_of_fake):
    def watch(request, context):
        late = line(0, "a2a3", stop_reason="STOP_REASON_TIME")
        shallow = request.options.depth_limit == 1
        yield service_pb2.WatchSearchResponse(result=line(1, "d2d4") if shallow else late)

    assert gui_of_fake(watch).move("go movetime 1") == "d2d4"


def test_a_game_outlasts_more_refusals_than_grpc_does(gui_of_fake):
    refusals = iter(range(12))

    def watch(request, context):
        if next(refusals, None) is not None:
            context.set_trailing_metadata([("grpc-retry-pushback-ms", "1")])
            context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "the queue\nbestmove is full")
        yield service_pb2.WatchSearchResponse(result=line(3, "e2e4"))

    trouble, _, best = gui_of_fake(watch).ask("go wtime 600000 btime 600000", until="bestmove")
    assert trouble.endswith("RESOURCE_EXHAUSTED: the queue bestmove is full")
    assert best == "bestmove e2e4"


def test_a_search_that_starts_again_does_not_undo_a_deeper_one(gui_of_fake):
    uci = gui_of_fake(hangs_after(line(9, "e2e4"), line(1, "a2a3"), line(9, "d2d4")))
    lines = uci.ask("go depth 20", until="info depth") + uci.ask(until="info depth")
    assert [text.split()[-1] for text in lines] == ["e2e4", "d2d4"]
    assert uci.move("stop") == "d2d4"


def test_a_server_whose_slots_are_taken_still_gives_searched_moves(gui, start_server):
    server = start_server("--threads", 1, "--max-searches", 1)
    endless = service_pb2.WatchSearchRequest(position={"game": "connect4:9x7"})
    blocker = server.stub.WatchSearch(endless)
    next(blocker)
    uci = gui("--server", server.address)
    position = "position fen 4k3/8/8/3q4/8/4N3/4P3/4K3 w - -"
    assert uci.move(position, "go movetime 100") == "e3d5"
    assert uci.move("go infinite", "stop") == "e3d5"
    blocker.cancel()


def test_a_server_that_dies_leaves_its_best_so_far(gui, start_server):
    server = start_server()
    uci = gui("--server", server.address)
    uci.ask("go infinite", until="info depth 3")
    server.process.kill()
    assert uci.move("stop") in START_MOVES
    trouble, ready = uci.ask("isready", until="readyok")
    assert (server.address in trouble, ready) == (True, "readyok")
    assert uci.move("go wtime 100 btime 100") == "0000"


def test_a_private_server_that_dies_is_replaced(gui):
    uci = gui("--table", "2MiB")
    uci.ask("isready", until="readyok")
    (keeper,) = children(uci.process.pid)
    os.kill(*children(keeper), signal.SIGKILL)
    *_, info, best = uci.ask("go depth 3", until="bestmove")
    assert info.startswith("info depth 3 ")
    assert best.split()[1] in START_MOVES
