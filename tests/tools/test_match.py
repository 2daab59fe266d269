"""./run match, against scripted opponents."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import chess
import chess.pgn
import pytest

from match import referee, score

TOOLS = Path(__file__).resolve().parents[2] / "tools"

OPPONENT = """
import sys, time, chess
for line in sys.stdin:
    command, *words = line.split()
    if command == "position":
        board = chess.Board()
        for move in words[2:]:
            board.push_uci(move)
    if command == "go":
        move = next(iter(board.legal_moves))
        exec(sys.argv[1])
        print("bestmove", move, flush=True)
    print({"uci": "uciok", "isready": "readyok"}.get(command, ""), flush=True)
"""


@pytest.fixture
def match(tmp_path):
    def match(misdeed, *arguments):
        opponent = shlex.join([sys.executable, "-c", OPPONENT, misdeed])
        fixed = ["--opponent", opponent, "--elo", "0", "--pgn", tmp_path / "games.pgn"]
        return subprocess.run(
            [sys.executable, "-m", "match", *fixed, "--options=--table 2MiB", *arguments],
            env=os.environ | {"PYTHONPATH": str(TOOLS)},
            capture_output=True,
            text=True,
        )

    return match


def test_the_openings_are_legal_and_distinct():
    ends = set()
    for opening in referee.openings():
        board = chess.Board()
        for san in opening:
            board.push_san(san)
        ends.add(board.epd())
    assert len(ends) == 50


def test_a_resumed_match_swaps_the_colours_and_records_whole_games(match, tmp_path):
    assert match("", "--games", "1", "--clock", "2+0.01").returncode == 0
    run = match("", "--games", "2", "--clock", "2+0.01", "--resume")
    assert run.returncode == 0, run.stdout + run.stderr
    assert "cutnode scored 2 of 2: 2 won, 0 drawn, 0 lost" in run.stdout
    with (tmp_path / "games.pgn").open() as file:
        first, second = iter(lambda: chess.pgn.read_game(file), None)
    assert first.headers["White"] == second.headers["Black"] == "cutnode"
    assert list(first.mainline_moves())[:6] == list(second.mainline_moves())[:6]
    assert all(game.end().board().is_checkmate() for game in (first, second))

    other = match("", "--games", "3", "--clock", "9", "--resume")
    assert (other.returncode, "holds another match" in other.stderr) == (2, True)


@pytest.mark.parametrize(
    ("misdeed", "fault"),
    [
        ("move = 'a1a1'", "Illegal moves"),
        ("move = '0000'", "Illegal moves"),
        ("sys.exit(1)", "Crashes"),
        ("time.sleep(1.1)", "Losses on time"),
    ],
)
def test_a_fault_loses_the_game_and_is_counted(match, misdeed, fault):
    run = match(misdeed, "--games", "1", "--clock", "1")
    assert run.returncode == 0, run.stdout + run.stderr
    assert f"{fault}: 0 by cutnode, 1 by its opponent" in run.stdout


def test_cutnodes_own_faults_fail_the_match():
    def games(*ends):
        tags = {"White": "other", "Black": "cutnode", "Warnings": "0", "Termination": "normal"}
        return [tags | end for end in ends]

    won, drawn, lost = ({"Result": result} for result in ["0-1", "1/2-1/2", "1-0"])
    assert score.is_clean(games(won, drawn, lost))
    assert not score.is_clean(games(won | {"Warnings": "1"}))
    flagged = games(won, won, won, lost | {"Termination": "time forfeit"})
    assert not score.is_clean(flagged)
    assert "Elo difference: +191 " in score.summary(flagged)
    assert "Losses on time: 1 by cutnode, 0 by its opponent" in score.summary(flagged)
