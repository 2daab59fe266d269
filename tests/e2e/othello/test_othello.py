"""Othello through a real server: against OpenSpiel's rules and the public suites."""

import random

import pyspiel
import pytest

import harness
from cutnode.v1 import service_pb2


def names_of(state):
    return [state.action_to_string(action) for action in state.legal_actions()]


def cells_of(state):
    """The canonical notation of an OpenSpiel state, but for the side to move."""
    rows = [line.split() for line in str(state).splitlines() if line[:1].isdigit()]
    return "".join("".join(row[1:9]) for row in rows).upper()


def black_score(state):
    cells = cells_of(state)
    lead = cells.count("X") - cells.count("O")
    return lead + int(state.returns()[0]) * cells.count("-")


@pytest.mark.slow
def test_random_games_agree_with_openspiel_move_by_move(server):
    dice, passes = random.Random(1), 0
    for _ in range(40):
        state, moves = pyspiel.load_game("othello").new_initial_state(), []
        while True:
            # Every other time the passes are left out, as in most transcripts.
            written = [m for m in moves[:-1] if m != "pass" or len(moves) % 2] + moves[-1:]
            position = {"game": "othello", "text": "".join(written)}
            seen = server.stub.DescribePosition(
                service_pb2.DescribePositionRequest(position=position)
            )
            assert seen.position == f"{cells_of(state)} {'XO'[len(moves) % 2]}"
            assert list(seen.legal_moves) == names_of(state)
            if state.is_terminal():
                break
            assert state.current_player() == len(moves) % 2
            action = dice.choice(state.legal_actions())
            moves.append(state.action_to_string(action))
            state.apply_action(action)
        assert seen.outcome == black_score(state) * (-1) ** len(moves)
        passes += moves.count("pass")
    assert passes > 5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("suite", "count"),
    [
        ("fforum-1-19.obf", 19),
        ("fforum-20-39.obf", 17),
        ("fforum-40-59.obf", 5),
        ("hard-20.obf", 30),
    ],
)
def test_a_suite_gets_its_scores_and_best_moves(cutnode, server, suites, suite, count):
    lines = (suites / "othello" / suite).read_text().splitlines()[:count]
    # The boards go without their answers, so that none can be echoed.
    run = cutnode(
        *("solve", "othello", "--file", "-", "--json", "--server", server.address),
        stdin="".join(f"{line[:66]}\n" for line in lines),
    )
    assert len(run.json) == count
    for line, result in zip(lines, run.json, strict=True):
        listed = dict(field.strip().lower().split(":") for field in line.split(";")[1:-1])
        assert result["exact"]
        assert result["value"] == int(listed[result["best_move"]]) == max(map(int, listed.values()))


def test_a_proof_verifies_and_plays_the_line(cutnode, server, tmp_path):
    (game,) = [
        game
        for game in server.stub.ListGames(service_pb2.ListGamesRequest()).games
        if game.name == "othello"
    ]
    proof = tmp_path / "a.proof"
    flags = ["--proof", proof, "--json", "--server", server.address]
    (result,) = cutnode("solve", "othello", game.example, *flags).json
    (claim,) = harness.run_program("cutnode-verify", proof, "--json").json
    assert (claim["position"], claim["game"]) == (game.example, "othello")
    assert claim["lower"] == claim["upper"] == result["value"]
    after = harness.run_program("cutnode-verify", proof, "--after", "")
    assert result["best_move"] in after.stdout


def test_timed_play_in_the_opening_proves_nothing(cutnode, server):
    flags = ["--time", "100ms", "--json", "--server", server.address]
    (result,) = cutnode("solve", "othello", "f5d6c3", *flags).json
    assert (result["lower"], result["upper"], result["exact"]) == (-64, 64, False)
    assert result["stop_reason"] == "STOP_REASON_TIME"
    assert result["best_move"] in ("d3", "f3", "f4", "g5")


def test_a_limit_in_the_middle_game_is_spent_on_deepening(cutnode, server):
    flags = ["--nodes", 100_000, "--threads", 1, "--json", "--server", server.address]
    (result,) = cutnode("solve", "othello", "f5d6c3d3c4", *flags).json
    assert 7 <= result["depth"] < 20
    assert len(result["pv"]) == result["depth"]


def test_scoring_a_forced_pass_uses_its_whole_limit(cutnode, server):
    board = "XOOXOXOOOXOOXOXOXOXOOXOXOOOOOOOOXXXXXXXX" + "-" * 24 + " X"
    flags = ["--all-moves", "--nodes", 200_000, "--cold", "--json", "--server", server.address]
    (result,) = cutnode("solve", "othello", board, *flags).json
    assert (result["best_move"], result["stop_reason"]) == ("pass", "STOP_REASON_NODES")
