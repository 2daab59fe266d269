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


def test_a_mate_is_found_or_refuted(engine):
    fools_mate = Position("chess").play("f2f3", "e7e5", "g2g4")
    result = engine.search(fools_mate, mate_limit=2)
    assert (result.mate, result.best_move, result.outcome.side) == (1, "d8h4", "Black")
    assert engine.search(Position("chess"), mate_limit=2).stop_reason == StopReason.NO_MATE


def test_a_finished_game_of_othello(engine):
    wipe_out = Position("othello", "e6f4e3f6g5d6e7f5")
    assert engine.describe(wipe_out.play("c5")).game_over
    outcome = engine.search(wipe_out.play("c5")).outcome
    assert (outcome.side, outcome.margin, outcome.unit) == ("Black", 64, "disc")
    last = engine.review(wipe_out.play("c5"), node_limit=1000, threads=1)[-1]
    assert (last.number, last.played.value, last.loss) == (9, 64, 0)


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
