"""Chess through the real programs, with python-chess as the judge of the rules."""

import random

import chess
import chess.pgn
import pytest

import harness
from cutnode.v1 import position_pb2, service_pb2
from proof import second_checker

MORPHY = "kbK5/pp6/1P6/8/8/8/8/R7 w - - 0 1"
STARTS = [
    chess.STARTING_FEN,
    "r3k2r/1P4p1/8/2pP1P2/1p3p2/8/P3P1p1/R3K2R w KQkq c6 0 1",
    "4k3/8/3n4/8/8/2B5/8/R3K3 w Q - 70 1",
]


def describe(server, text, moves=()):
    position = position_pb2.Position(game="chess", text=text, moves=moves)
    return server.stub.DescribePosition(service_pb2.DescribePositionRequest(position=position))


def ending(board):
    for name in "checkmate", "stalemate", "insufficient_material", "fifty_moves", "repetition":
        if getattr(board, f"is_{name}")():
            return name
    return None


def random_move(board, dice):
    """Often a step back, so that games repeat."""
    moves = list(board.legal_moves)
    if len(board.move_stack) >= 2 and dice.random() < 0.2:
        last = board.move_stack[-2]
        if (back := chess.Move(last.to_square, last.from_square)) in moves:
            return back
    return dice.choice(moves)


@pytest.mark.slow
def test_random_games_agree_move_by_move_with_python_chess(server):
    dice = random.Random(4)
    endings = set()
    for number in range(24):
        start = STARTS[number % len(STARTS)]
        board, written = chess.Board(start), []
        while not ending(board):
            move = random_move(board, dice)
            written.append(dice.choice([board.san, board.uci, board.lan])(move))
            board.push(move)
            seen = describe(server, start, written)
            legal = [] if ending(board) else sorted(move.uci() for move in board.legal_moves)
            assert sorted(seen.legal_moves) == legal, written
            assert seen.game_over == bool(ending(board))
            assert seen.outcome == (-32767 if board.is_checkmate() else 0)

            fen, _, trail = seen.position.partition(" moves ")
            read = chess.Board(fen)
            for name in trail.split():
                read.push_uci(name)
            assert read.fen() == board.fen()
        endings.add(ending(board))
        assert describe(server, str(chess.pgn.Game.from_board(board))) == seen
    assert endings >= {"checkmate", "insufficient_material", "fifty_moves", "repetition"}


@pytest.fixture
def solve(cutnode, server):
    return lambda *args, **more: cutnode(
        "solve", "chess", *args, "--server", server.address, **more
    )


def test_a_mate_is_found_and_its_proof_is_checked_and_played_from(solve, tmp_path):
    proof = tmp_path / "mate.proof"
    (result,) = solve(MORPHY, "--mate", 3, "--proof", proof, "--json").json
    assert (result["mate"], result["exact"], result["best_move"]) == (2, True, "a1a6")
    assert harness.run_program("cutnode-verify", proof).returncode == 0
    advice = harness.run_program("cutnode-verify", proof, "--after", "Ra6 bxa6", "--json")
    assert advice.json[0]["move"] == "b6b7"


@pytest.mark.parametrize(
    ("text", "flags", "claim"),
    [
        (MORPHY, (), (32764, 32764)),
        (MORPHY + " Ra6", (), (-32765, -32765)),
        ("8/k1P5/2K5/8/8/8/8/8 w", (), (32764, 32764)),  # Only a rook mates in two.
        ("k7/8/2K5/8/8/8/8/7R w - - 98 1", (), (0, 0)),
        (MORPHY + " Ra6 Be5 Ra5 Bb8 Ra6 Be5 Ra1 Bb8", ("--mate", 2), (-float("inf"), 32762)),
    ],
)
def test_a_checker_on_python_chess_accepts_the_proofs(solve, tmp_path, text, flags, claim):
    assert solve(text, *flags, "--proof", tmp_path / "proof").returncode == 0
    assert second_checker.check((tmp_path / "proof").read_bytes())[1:] == claim


@pytest.mark.parametrize("more", [(), ("--all-moves",), ("--only", "Ra6,Ra5")])
def test_a_mate_limit_gives_the_mate_or_says_that_there_is_none(solve, more):
    (none,) = solve(MORPHY, "--mate", 1, "--json", *more).json
    assert (none["mate"], none["stop_reason"]) == (0, "STOP_REASON_NO_MATE")
    assert abs(none["value"]) < 1000
    assert "White has no mate within 1 move" in solve(MORPHY, "--mate", 1, *more).stdout
    assert "White wins in 2 moves" in solve(MORPHY, "--mate", 2, *more).stdout


def test_check_compares_mates_and_moves(solve):
    board = MORPHY.removesuffix(" 0 1")
    lines = "".join(f"{board} {answer};\n" for answer in ["bm #2", "bm Ra6", "dm 1", "am Ra6"])
    run = solve("--file", "-", "--check", stdin=lines)
    assert run.returncode == 1
    assert "2 right, 2 wrong" in run.stdout + run.stderr


def test_a_mate_that_is_ruled_out_is_wrong(solve):
    run = solve(MORPHY.removesuffix(" 0 1") + " dm 1;", "--mate", 1, "--check")
    assert (run.returncode, "wrong" in run.stderr) == (1, True)


@pytest.mark.parametrize("more", [("--skill", 5), ("--all-moves", "--depth", 3), ("--all-moves",)])
def test_a_mate_that_is_ruled_out_is_no_estimate(solve, more):
    (result,) = solve("--mate", 2, "--json", *more).json
    assert result["mate"] == 0
    assert all(abs(each["value"]) < 300 for each in [result, *result["moves"]])


def test_every_move_is_scored_with_its_mate(solve):
    (result,) = solve("k7/8/1K6/8/8/8/8/7R w", "--all-moves", "--depth", 4, "--json").json
    moves = {move["move"]: move for move in result["moves"]}
    assert (result["mate"], result["best_move"], len(moves)) == (1, "h1h8", 20)
    assert (moves["h1d1"]["value"], moves["h1d1"]["exact"]) == (32767 - 3, True)
