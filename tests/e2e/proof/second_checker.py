"""A second checker: docs/proof-format.md, with OpenSpiel's Connect Four and python-chess.

It shares no code with cutnode. In tests/e2e, `python -m proof.second_checker FILE...` prints each
claim.
"""

import io
import sys
from functools import partial
from pathlib import Path

import chess
import pyspiel

from proof import second_lemmas

MAX, MIN = 0, 1
LEAF, BRANCH, SHARED, LINK = range(4)


class FalseProofError(Exception):
    pass


def require(condition, fault):
    if not condition:
        raise FalseProofError(fault)


def take(stream, count):
    data = stream.read(count)
    require(len(data) == count, "the file is cut short")
    return data


def number(stream):
    total = 0
    for place in range(5):
        [byte] = take(stream, 1)
        total |= (byte & 127) << 7 * place
        if byte < 128:
            return total
    raise FalseProofError("a number is too long")


def score(stream):
    half, negative = divmod(number(stream), 2)
    return -half - 1 if negative else half


def string(stream):
    return take(stream, number(stream))


class BoardState:
    """Connect Four from a board, which OpenSpiel cannot set up, behind the calls of its states."""

    def __init__(self, columns: list[str], rows: int) -> None:
        self.columns, self.rows = columns, rows  # Each column's stones, from the bottom.

    @classmethod
    def read(cls, text: str, columns: int, rows: int) -> "BoardState":
        require([len(row) for row in text.split("/")] == [columns] * rows, "another size")
        state = cls([text[x :: columns + 1][::-1].rstrip(".") for x in range(columns)], rows)
        stones = "".join(state.columns)
        require(set(stones) <= {"X", "O"}, "a floating stone")
        require(stones.count("X") - stones.count("O") in (0, 1), "an impossible count")
        require(not state.has_four(state.current_player()), "a line of the side to move")
        return state

    def __str__(self) -> str:
        return "".join(column.ljust(self.rows + 1) for column in self.columns)

    def has_four(self, player: int) -> bool:
        cells, steps = str(self), (1, self.rows, self.rows + 1, self.rows + 2)
        return any("XO"[player] * 4 in cells[at::step] for step in steps for at in range(step))

    def move_number(self) -> int:
        return sum(map(len, self.columns))

    def current_player(self) -> int:
        return self.move_number() % 2

    def legal_actions(self) -> list[int]:
        won = self.has_four(1 - self.current_player())
        return [x for x, column in enumerate(self.columns) if len(column) < self.rows and not won]

    def is_terminal(self) -> bool:
        return not self.legal_actions()

    def returns(self) -> list[int]:
        return [self.has_four(side) - self.has_four(1 - side) for side in (MAX, MIN)]

    def child(self, move: int) -> "BoardState":
        columns = self.columns.copy()
        columns[move] += "XO"[self.current_player()]
        return BoardState(columns, self.rows)


def connect4(variant, position, lemmas=False):
    """The state, and what gives the least and greatest score for Max that one can end with."""
    columns, rows = map(int, (variant or "7x6").split("x"))
    game = pyspiel.load_game("connect_four", {"columns": columns, "rows": rows})
    start = game.new_initial_state()
    if "/" in position:
        start, position = BoardState.read(position, columns, rows), ""
    for column in position.split(",") if position and columns >= 10 else position:
        require(int(column) - 1 in start.legal_actions(), "an illegal position")
        start.apply_action(int(column) - 1)
    if lemmas:
        if not isinstance(start, BoardState):
            grid = str(start).upper().split()[::-1]
            start = BoardState(["".join(x).rstrip(".") for x in zip(*grid, strict=True)], rows)
        start = second_lemmas.State.of(start.columns, rows)

    def scores(state):
        empty = columns * rows - state.move_number()
        if state.is_terminal():
            return [int(state.returns()[MAX]) * ((empty + 2) // 2)] * 2
        mover, other = (empty + 1) // 2, empty // 2
        return (-other, mover) if state.current_player() == MAX else (-mover, other)

    return start, scores, start.move_number() % 2


class ChessState:
    """A python-chess board, behind the calls of an OpenSpiel state."""

    def __init__(self, board, ply=0):
        self.board, self.ply = board, ply
        drawn = board.is_insufficient_material() or board.is_fifty_moves() or board.is_repetition()
        self.moves = {
            move.from_square + 64 * move.to_square + 4096 * (move.promotion or 0): move
            for move in ([] if drawn else board.legal_moves)
        }

    def current_player(self):
        return MAX if self.board.turn == chess.WHITE else MIN

    def legal_actions(self):
        return list(self.moves)

    def child(self, move):
        board = self.board.copy()
        board.push(self.moves[move])
        return ChessState(board, self.ply + 1)

    def scores(self):
        def mate(plies):
            return max(32767 - self.ply - plies, 32001)

        least, greatest = -mate(2), mate(1)
        if not self.moves:
            least = greatest = -mate(0) if self.board.is_checkmate() else 0
        return (least, greatest) if self.current_player() == MAX else (-greatest, -least)


def chess_game(_, position):
    fen, _, moves = position.partition(" moves ")
    board = chess.Board(fen)
    for move in moves.split():
        board.push_uci(move)
    start = ChessState(board)
    return start, ChessState.scores, start.current_player()


GAMES = {
    (1, "connect4"): connect4,
    (1, "chess"): chess_game,
    (2, "connect4"): partial(connect4, lemmas=True),
}


class Checker:
    def __init__(self, graph, scores, lower, upper, version):
        self.version = version
        self.graph, self.scores, self.lower, self.upper = graph, scores, lower, upper
        self.finished = {}  # Shared branches by offset: their boards and provers.

    def header(self):
        """A node's move, mirrored, last and kind."""
        move, flags = divmod(number(self.graph), 8 * self.version)
        return move, flags // 8, flags // 4 % 2, flags % 4

    def secured(self, state, provers):
        bounds = {MAX: self.lower, MIN: -self.upper}
        return self.version == 2 and all(state.secures(side, bounds[side]) for side in provers)

    def node(self, state, provers, kind, offset):
        least, greatest = self.scores(state)
        settled = {MAX: least >= self.lower, MIN: greatest <= self.upper}
        provers = {side for side in provers if not settled[side]}
        if kind == LEAF:
            require(not provers or self.secured(state, provers), "a leaf leaves a bound open")
        elif kind == LINK:
            board, shown = self.finished.get(offset - number(self.graph), (None, None))
            require(board == str(state) and provers <= shown, "a bad link")
        else:
            self.children(state, provers)
            if kind == SHARED:
                self.finished[offset] = str(state), provers

    def children(self, state, provers):
        mover, legal, moves, last = state.current_player(), state.legal_actions(), [], False
        while not last:
            offset = self.graph.tell()
            move, mirrored, last, kind = self.header()
            require(move in legal and move not in moves, "an illegal or repeated move")
            child = state.child(move).reflected() if mirrored else state.child(move)
            self.node(child, provers - {mover} if moves else provers, kind, offset)
            moves.append(move)
        require(moves[1:] == sorted(moves[1:]), "moves out of order")
        for move in set(legal) - set(moves) if 1 - mover in provers else ():
            require(self.secured(state.child(move), {1 - mover}), "a missing reply")


def check(file):
    """The position, and the bounds for its side to move that the bytes `file` prove."""
    stream = io.BytesIO(file)
    require(take(stream, 8) == b"\x89PROOF\r\n", "no proof")
    version = number(stream)
    name, _, variant = string(stream).decode().partition(":")
    require((version, name) in GAMES, "another version or game")
    position, ends = string(stream).decode(), number(stream)
    require(ends in (1, 2, 3), "no claim")
    lower = score(stream) if ends & 1 else -float("inf")
    upper = score(stream) if ends & 2 else float("inf")
    graph = io.BytesIO(string(stream))
    require(not stream.read(), "the file is too long")

    state, scores, mover = GAMES[version, name](variant, position)
    checker = Checker(graph, scores, lower, upper, version)
    *root, kind = checker.header()
    require(root == [0, 0, 1], "no root")
    checker.node(state, {MAX, MIN}, kind, 0)
    require(not graph.read(), "the graph is too long")
    return (position, lower, upper) if mover == MAX else (position, -upper, -lower)


if __name__ == "__main__":
    for path in sys.argv[1:]:
        print(path, *check(Path(path).read_bytes()))
