"""`cutnode uci` with a real server, driven by python-chess and by raw text."""

import dataclasses
import re
import signal

import chess
import chess.engine
import pytest
from chess.engine import Limit, Mate

import harness

MATE_IN_TWO = "k7/8/2K5/8/8/8/8/7R w - - 0 1"
QUEEN_HANGS = "4k3/8/8/3q4/8/4N3/4P3/4K3 w - - 0 1"
MATED = "position startpos moves f2f3 e7e5 g2g4 d8h4"


@pytest.fixture
def engine(server):
    command = [harness.BIN / "cutnode", "uci", "--server", server.address]
    with chess.engine.SimpleEngine.popen_uci(command, env=harness.environment()) as started:
        yield started
        started.quit()
        assert started.returncode.result() == 0


def best_moves(text):
    return [line.split()[1] for line in text.splitlines() if line.startswith("bestmove")]


def test_info_lines_deepen_to_the_limit_and_end_in_the_best_move(engine):
    with engine.analysis(chess.Board(QUEEN_HANGS), Limit(depth=4)) as analysis:
        infos = list(analysis)
        best = analysis.wait()
    depths = [info["depth"] for info in infos if "depth" in info]
    assert depths == sorted(depths)
    assert set(depths) == {1, 2, 3, 4}
    last = infos[-1]
    assert {"nodes", "nps", "time", "multipv"} <= last.keys()
    assert last["score"].white().score() > 200
    assert [best.move, best.ponder] == last["pv"][:2]
    assert best.move.uci() == "e3d5"


def test_a_node_limit_bounds_the_search(engine):
    assert 0 < engine.analyse(chess.Board(), Limit(nodes=5000))["nodes"] < 10_000
    assert engine.play(chess.Board(QUEEN_HANGS), Limit(nodes=1)).move.uci() == "e3d5"


def test_mates_are_counted_in_moves_for_either_side(engine):
    board = chess.Board(MATE_IN_TWO)
    found = engine.analyse(board, Limit(mate=3))
    assert found["score"].relative == Mate(2)
    board.push(found["pv"][0])
    assert engine.analyse(board, Limit(depth=6))["score"].relative == Mate(-1)
    none = engine.analyse(chess.Board(QUEEN_HANGS), Limit(mate=1))
    assert ("no mate" in none["string"], none["pv"][0].uci()) == (True, "e3d5")


def test_multipv_gives_the_best_moves_in_order(engine):
    lines = engine.analyse(chess.Board(QUEEN_HANGS), Limit(depth=3), multipv=3)
    scores = [line["score"].relative for line in lines]
    assert [line["multipv"] for line in lines] == [1, 2, 3]
    assert len({line["pv"][0] for line in lines}) == 3
    assert scores[0].score() > 0 > scores[1].score() >= scores[2].score()


def test_searchmoves_restricts_the_choice(engine):
    moves = [chess.Move.from_uci(text) for text in ["e1f2", "e1f1", "a1a8"]]
    assert engine.play(chess.Board(QUEEN_HANGS), Limit(depth=2), root_moves=moves).move in moves[:2]


def test_a_low_skill_varies_with_the_seed_alone(engine):
    def choices():
        settings = [{"Skill Level": 1, "Seed": seed} for seed in range(1, 9)]
        return [engine.play(chess.Board(), Limit(time=20), options=s).move for s in settings]

    first = choices()
    assert len(set(first)) > 1
    assert choices() == first


def test_a_game_with_pondering(engine):
    board = chess.Board()
    clocks = Limit(white_clock=1.5, black_clock=1.5, remaining_moves=40)
    for turn in range(6):
        played = engine.play(board, clocks, ponder=True)
        board.push(played.move)
        if board.is_checkmate():  # The first legal move is often a poor one.
            break
        hit = played.ponder and turn % 2 == 0
        board.push(played.ponder if hit else next(iter(board.legal_moves)))
    assert board.is_valid()


@pytest.mark.parametrize(
    ("fen", "moves"),
    [
        (chess.STARTING_FEN, "g1f3 g8f6 f3g1 f6g8 " * 2),
        (chess.STARTING_FEN, "g1f3 g8f6 f3g1 f6g8 " * 3 + "e2e4"),
        ("4k3/8/8/8/8/8/8/R3K3 w - - 99 80", "a1a2"),
        ("4k3/8/8/8/8/8/8/R3K3 w - - 120 90", ""),
        ("4k3/8/8/8/8/8/8/B3K3 w - - 0 1", "a1b2"),
    ],
)
def test_play_goes_on_past_a_draw(engine, fen, moves):
    board = chess.Board(fen)
    for move in moves.split():
        board.push_uci(move)
    assert engine.play(board, Limit(depth=2)).move in board.legal_moves


def test_a_draw_that_is_not_claimed_leaves_the_moves_sound(engine):
    board = chess.Board(QUEEN_HANGS)
    for move in ["e1f2", "e8f8", "f2e1", "f8e8"] * 2:
        board.push_uci(move)
    assert engine.play(board, Limit(depth=2)).move.uci() == "e3d5"


@pytest.mark.parametrize(
    ("commands", "says"),
    [
        ([MATED, "go depth 2"], "score mate 0"),
        (["position fen k7/2Q5/2K5/8/8/8/8/8 b - -", "go wtime 9000 btime 9000"], "score cp 0"),
        (["position startpos moves e2e5", "go movetime 9000"], "e2e5"),
        (["position fen 8/8/8/8/8/8/8/8 w - -", "go depth 1"], "king"),
        (["position", "go"], "write startpos"),
    ],
)
def test_the_null_move_answers_where_there_is_no_move(gui, server, commands, says):
    uci = gui("--server", server.address)
    *infos, last = uci.ask(*commands, until="bestmove")
    assert last == "bestmove 0000"
    assert says in infos[-1]
    assert uci.move(f"position fen {QUEEN_HANGS}", "go depth 1") == "e3d5"


@pytest.mark.parametrize(
    ("position", "go", "fen"),
    [
        ("fen 6k1/8/8/8/8/8/8/4K2R w Kq - 0 1", "", "6k1/8/8/8/8/8/8/4K2R w K"),
        ("fen 4k3/8/8/8/8/8/8/4K2R w K e6 0 1", "", "4k3/8/8/8/8/8/8/4K2R w K"),
        ("fen 4k3/8/8/8/8/8/8/4K2R w K e3", "", "4k3/8/8/8/8/8/8/4K2R w K"),
        ("startpos moves 0000", "", chess.STARTING_FEN.replace(" w ", " b ")),
        ("startpos", "searchmoves e2e5", chess.STARTING_FEN),
    ],
)
def test_a_slip_gets_a_warning_and_a_legal_move(gui, server, position, go, fen):
    uci = gui("--server", server.address)
    lines = uci.ask(f"position {position}", f"go depth 2 {go}", until="bestmove")
    assert lines[0].startswith("info string warning: ")
    assert chess.Move.from_uci(lines[-1].split()[1]) in chess.Board(fen).legal_moves


def test_a_search_for_a_mate_sees_the_opponents(engine):
    board = chess.Board("8/3p4/2pP4/4P3/1k6/1R2N2p/2PP3K/3R4 b")
    assert engine.analyse(board, Limit(mate=1))["score"].relative == Mate(-1)


def test_wins_draws_and_losses_follow_the_score(engine):
    def wdl(fen):
        found = engine.analyse(chess.Board(fen), Limit(depth=3), options={"UCI_ShowWDL": True})
        return dataclasses.astuple(found["wdl"].relative)

    assert wdl(MATE_IN_TWO) == (1000, 0, 0)
    assert wdl("8/8/2k5/8/2P5/2K5/8/8 w") == (0, 1000, 0)
    wins, draws, losses = wdl(chess.STARTING_FEN.replace("RNBQ", "R1BQ"))
    assert (wins + draws + losses, wins < draws < losses) == (1000, True)
    assert "wdl" not in engine.analyse(chess.Board(), Limit(depth=1))


def test_perft_counts_as_python_chess_does(gui, server):
    def count(board, depth):
        if depth == 0:
            return 1
        return sum(count(after(board, move), depth - 1) for move in board.legal_moves)

    def after(board, move):
        played = board.copy(stack=False)
        played.push(move)
        return played

    # The fifty-move rule ends no line.
    board = chess.Board("r3k3/1P6/8/2pP4/8/8/8/4K2R w Kq c6 99 80")
    counts = {move: count(after(board, move), 2) for move in board.legal_moves}
    uci = gui("--server", server.address)
    *lines, blank, total = uci.ask(f"position fen {board.fen()}", "go perft 3", until="Nodes")
    assert sorted(lines) == sorted(f"{move}: {number}" for move, number in counts.items())
    assert (blank, total) == ("", f"Nodes searched: {sum(counts.values())}")
    assert "was stopped" in uci.ask("go perft 15", "stop", until="info")[-1]
    assert "use 1 to 15" in uci.ask("go perft 16", until="info")[-1]


def test_options_that_cannot_be_had_still_leave_a_game(cutnode, tmp_path):
    # The first five are lichess-bot's defaults, but for the size of the table.
    settings = ["Move Overhead value 100", "Threads value 4", "Hash value 8"]
    settings += ["SyzygyPath value ./syzygy/", "UCI_ShowWDL value true", "Hash value 1048576"]
    script = "".join(f"setoption name {setting}\n" for setting in settings)
    run = cutnode("uci", stdin=f"{script}position fen {QUEEN_HANGS}\ngo depth 2\n", cwd=tmp_path)
    assert (run.returncode, best_moves(run.stdout)) == (0, ["e3d5"])
    assert re.findall(r"info string (\w+)", run.stdout) == ["SyzygyPath", "Hash"]


def test_syzygy_path_reaches_only_a_private_server(cutnode, server, suites):
    script = (
        f"setoption name SyzygyPath value {suites}/chess/syzygy\n"
        "position fen 8/8/8/3kr3/8/8/8/Q2K4 w\ngo nodes 1000\n"
    )
    assert "score cp 199" in cutnode("uci", stdin=script).stdout
    shared = cutnode("uci", "--server", server.address, stdin=script).stdout
    assert ("score cp 199" in shared, "SyzygyPath is ignored" in shared) == (False, True)


@pytest.mark.parametrize("go", ["go infinite", "go ponder wtime 1 btime 1", "go infinite depth 1"])
def test_only_stop_ends_an_endless_search_even_at_a_mate(gui, server, go):
    uci = gui("--server", server.address)
    lines = uci.ask("position fen k7/8/1K6/8/8/8/8/7R w - -", go, until="info depth")
    for _ in range(20):
        lines += uci.ask("isready", until="readyok")
    assert not best_moves("\n".join(lines))
    assert uci.move("stop", "stop", "ponderhit") == "h1h8"


def test_a_stop_that_comes_at_once_still_gets_a_searched_move(gui, server):
    uci = gui("--server", server.address)
    lines = uci.ask(f"position fen {QUEEN_HANGS}", "go infinite", "stop", "isready", until="ready")
    assert best_moves("\n".join(lines)) == ["e3d5"]


def test_an_empty_clock_still_gets_a_move(gui, server):
    move = gui("--server", server.address).move("go wtime -20 btime 0")
    assert chess.Move.from_uci(move) in chess.Board().legal_moves


def test_a_script_has_its_searches_finished_by_a_private_server(cutnode):
    script = (
        f"joho\tuci \r\n\r\nsetoption  name  hash  value 2\rstop\n position\tfen  {QUEEN_HANGS}\n"
        f"go joho depth 3\nucinewgame\nsetoption name Threads value 2\ngo infinite\n{MATED}\ngo"
    )
    run = cutnode("uci", stdin=script)
    assert (run.returncode, run.stderr) == (0, "")
    assert "\nuciok\n" in run.stdout
    assert "info depth 3 " in run.stdout
    assert best_moves(run.stdout) == ["e3d5", "e3d5", "0000"]


def test_quit_ends_a_long_search(cutnode, server):
    script = f"position fen {QUEEN_HANGS}\ngo movetime 900000\nquit\ngo depth 1\n"
    run = cutnode("uci", "--server", server.address, stdin=script, timeout=30)
    assert (run.returncode, best_moves(run.stdout)) == (0, ["e3d5"])


def test_ctrl_c_ends_a_search_with_its_move(spawn, server):
    process = spawn("uci", "--server", server.address)
    print("go movetime 900000", file=process.stdin, flush=True)
    assert process.stdout.readline().startswith("info depth")
    process.send_signal(signal.SIGINT)
    assert len(best_moves(process.stdout.read())) == 1
    assert process.wait() == 130


def test_bad_options_are_named(gui, server, cutnode):
    uci = gui("--server", server.address, "--threads", 3)
    assert "option name Threads type spin default 3 min 1 max 256" in uci.ask("uci", until="uciok")
    settings = ["Skill Level value 20", "MultiPV value many", "OwnBook value true"]
    assert uci.ask(*(f"setoption name {s}" for s in settings), "isready", until="readyok") == [
        'info string Skill Level: "20" is not a number from 1 to 10; it is now 10',
        'info string MultiPV: "many" is not a number from 1 to 256; it is now 1',
        'info string there is no option "OwnBook"',
        "readyok",
    ]
    run = cutnode("uci", "--tls-ca", "/nonexistent", "--server", server.address, stdin="uci\n")
    assert (run.returncode, run.stdout) == (2, "")
