"""Boards into the Python package, and out of it."""

import numpy as np
import pytest

from cutnode import InvalidInputError, Player, Position


def test_a_board_may_be_an_array_or_lists(engine):
    board = np.zeros((6, 7))
    board[5, 2:5], board[4, 3] = (2, 1, 1), 2
    sources = [board, board.astype(np.int8).ravel(), board.tolist(), list(board), [4, 4, 5, 3]]
    positions = [Position("connect4", source) for source in sources]
    keys = {engine.describe(position).key for position in positions}
    assert keys == {engine.describe(Position("connect4", "4453")).key}
    board[0, 0] = 1
    assert engine.describe(positions[0]).key in keys
    with pytest.raises(InvalidInputError, match=r"a6 .* floats"):
        engine.describe(Position("connect4", board))


def test_a_move_may_be_a_number(engine):
    seen = engine.describe(Position("connect4", moves=[4]).play(np.int64(4), "5").play(3))
    assert (seen.position, seen.last_move.cells) == ("4453", ("c1",))
    assert seen.rows[5].cells[2].player == Player.MIN
    assert engine.describe(Position("connect4", columns_from=0).play(3).play(0)).position == "41"
