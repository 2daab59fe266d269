"""Hints, skill and reviews through the Python package."""

import pytest

from client.libraries.positions import ENDLESS, TRIVIAL
from cutnode import (
    InvalidInputError,
    Mark,
    OutcomeKind,
    Player,
    Position,
    StopReason,
    UnavailableError,
)

TREE = Position("tree", [[3, 5], [2, 9], [8, 4]])


def scores(result):
    return [(score.move, score.value) for score in result.moves]


def test_moves_are_scored_and_restricted(engine):
    assert scores(engine.search(TREE, all_moves=True)) == [("2", 4), ("0", 3), ("1", 2)]
    assert scores(engine.search(TREE, top_moves=2)) == [("2", 4), ("0", 3)]
    result = engine.search(TREE, only_moves=["0", "1"])
    assert (result.value, result.only_moves, result.moves) == (3, ("0", "1"), ())
    with pytest.raises(InvalidInputError, match="only_moves: give a list"):
        engine.search(TREE, only_moves="01")


def test_the_outcome_says_who_wins(engine):
    outcome = engine.search(Position("connect4", "121212")).outcome
    assert (outcome.kind, outcome.player, outcome.side) == (OutcomeKind.WIN, Player.MAX, "X")
    assert (outcome.proven, outcome.moves, outcome.margin) == (True, 1, None)


def test_a_seed_repeats_a_weak_move(engine):
    def moves():
        start = Position("connect4")
        return [engine.search(start, skill=1, seed=2**64 - n).best_move for n in range(1, 9)]

    assert moves() == moves()
    assert len(set(moves())) > 1


def test_a_review_agrees_with_the_command_line(engine, server, cutnode):
    seen = []
    game = Position("connect4", "4455").play(*"1637")
    moves = engine.review(game, depth_limit=6, cold=True, threads=1, on_progress=seen.append)
    flags = ["--depth", 6, "--cold", "--threads", 1, "--json", "--server", server.address]
    printed = cutnode("review", "connect4", "44551637", *flags).json
    assert [
        (m.number, m.side, m.played.move, m.result.best_move, m.loss, f"MARK_{m.mark.name}")
        for m in moves
    ] == [
        (
            m["number"],
            m["side"],
            m["played"]["move"],
            m["result"]["best_move"],
            m["loss"],
            m["mark"],
        )
        for m in printed
    ]
    assert moves[3].mark == Mark.BLUNDER  # It leaves X an open three.
    assert seen == moves[::-1]


def test_a_review_limits_itself(engine):
    [move] = engine.review(ENDLESS.play("5"), threads=1)
    assert move.result.stop_reason == StopReason.TIME
    assert move.result.stats.seconds < 30  # The server's own limit is a minute.


def test_a_review_ends_at_bad_input_or_its_callbacks_error(engine):
    def fail(move):
        raise UnavailableError("of another call")

    with pytest.raises(UnavailableError, match="another call"):
        engine.review(TRIVIAL.play("0", "0"), on_progress=fail)
    with pytest.raises(InvalidInputError, match="no moves"):
        engine.review(TRIVIAL)
