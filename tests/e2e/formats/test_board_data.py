"""A client with no rules of its own plays from DescribePosition's data alone."""

import random

import chess
import pytest


def pieces(seen):
    return {cell.name: cell.piece for row in seen.rows for cell in row.cells}


@pytest.mark.parametrize("game", ["connect4", "connect4:12x6", "othello", "chess"])
def test_a_move_changes_the_cells_that_it_says(describe, game):
    dice, moves, seen = random.Random(game), [], describe(game)
    assert not seen.HasField("last_move")
    while not seen.game_over and len(moves) < 120:
        assert [move.move for move in seen.moves] == list(seen.legal_moves)
        assert all(len(row.cells) == len(seen.column_labels) for row in seen.rows)
        move = dice.choice(seen.moves)
        expected = pieces(seen) | {cell.name: cell.piece for cell in move.changes}
        moves.append(move.move)
        mover, seen = seen.player, describe(game, moves=moves)
        assert (pieces(seen), seen.last_move) == (expected, move)
        assert all(cell.player == mover for cell in move.changes if cell.name in move.cells[-1:])
    assert len(moves) > 6


def test_chess_moves_have_the_names_that_python_chess_gives(describe):
    dice = random.Random(1)
    for start in [
        "r3k2r/1P4P1/8/3pP3/8/8/1p4p1/R3K2R w KQkq d6 0 1",
        "1k6/8/8/8/4Q2Q/8/N3N3/K6Q w - - 0 1",
    ]:
        board = chess.Board(start)
        while not board.is_game_over(claim_draw=True) and len(board.move_stack) < 40:
            seen = describe("chess", board.fen())
            assert {m.move: m.label for m in seen.moves} == {
                m.uci(): board.san(m) for m in board.legal_moves
            }
            assert seen.key == board.epd()
            board.push(dice.choice(list(board.legal_moves)))


def test_the_winning_line_has_every_stone_of_it(describe):
    assert list(describe("connect4", "1212121").winning_line) == ["a1", "a2", "a3", "a4"]
    assert list(describe("connect4", "112244553").winning_line) == ["a1", "b1", "c1", "d1", "e1"]
    assert list(describe("connect4", "12233434474").winning_line) == ["a1", "b2", "c3", "d4"]
    assert not describe("connect4", "121212").winning_line


@pytest.mark.parametrize(
    ("game", "one", "same", "others"),
    [
        ("connect4", "1234", "3214", ["7654", "2143", "123"]),
        ("othello", "d3c3c4e3", "c4c3d3e3", ["f5f6e6d6", "d3c3c4"]),
        (
            "chess",
            "Nf3 Nf6 Nc3 Nc6",
            "Nc3 Nc6 Nf3 Nf6 Ng1 Ng8 Nf3 Nf6",
            ["Nf3 Nf6 Nc3 Nc6 Rb1 Rb8 Ra1 Ra8"],
        ),
    ],
)
def test_keys_are_equal_exactly_for_equal_positions(describe, game, one, same, others):
    assert describe(game, one).key == describe(game, same).key
    assert describe(game, one).key not in [describe(game, other).key for other in others]
