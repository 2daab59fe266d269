"""A second checker of Connect Four proofs: docs/proof-format.md, with OpenSpiel's rules.

It shares no code with cutnode. `python second_checker.py FILE...` prints each claim.
"""

import io
import sys
from pathlib import Path

import pyspiel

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


class Checker:
    def __init__(self, graph, cells, lower, upper):
        self.graph, self.cells, self.lower, self.upper = graph, cells, lower, upper
        self.finished = {}  # Shared branches by offset: their boards and provers.

    def scores(self, state):
        """The least and the greatest score for Max that the game can still end with."""
        empty = self.cells - state.move_number()
        if state.is_terminal():
            return [int(state.returns()[MAX]) * ((empty + 2) // 2)] * 2
        mover, other = (empty + 1) // 2, empty // 2
        return (-other, mover) if state.current_player() == MAX else (-mover, other)

    def node(self, state, provers, kind, offset):
        least, greatest = self.scores(state)
        settled = {MAX: least >= self.lower, MIN: greatest <= self.upper}
        provers = {side for side in provers if not settled[side]}
        if kind == LEAF:
            require(not provers, "a leaf leaves a bound open")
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
            move, flags = divmod(number(self.graph), 8)
            last, kind = divmod(flags, 4)
            require(move in legal and move not in moves, "an illegal or repeated move")
            self.node(state.child(move), provers - {mover} if moves else provers, kind, offset)
            moves.append(move)
        require(moves[1:] == sorted(moves[1:]), "moves out of order")
        require(1 - mover not in provers or len(moves) == len(legal), "a missing reply")


def check(file):
    """The position, and the bounds for its side to move that the bytes `file` prove."""
    stream = io.BytesIO(file)
    require(take(stream, 8) == b"\x89PROOF\r\n" and number(stream) == 1, "no proof of version 1")
    name, _, variant = string(stream).decode().partition(":")
    require(name == "connect4", "another game")
    position, ends = string(stream).decode(), number(stream)
    require(ends in (1, 2, 3), "no claim")
    lower = score(stream) if ends & 1 else -float("inf")
    upper = score(stream) if ends & 2 else float("inf")
    graph = io.BytesIO(string(stream))
    require(not stream.read(), "the file is too long")

    columns, rows = map(int, (variant or "7x6").split("x"))
    game = pyspiel.load_game("connect_four", {"columns": columns, "rows": rows})
    state = game.new_initial_state()
    for column in position.split(",") if position and columns >= 10 else position:
        require(int(column) - 1 in state.legal_actions(), "an illegal position")
        state.apply_action(int(column) - 1)

    root = number(graph)
    require(root // 4 == 1, "no root")
    Checker(graph, columns * rows, lower, upper).node(state, {MAX, MIN}, root % 4, 0)
    require(not graph.read(), "the graph is too long")
    return (position, lower, upper) if state.move_number() % 2 == 0 else (position, -upper, -lower)


if __name__ == "__main__":
    for path in sys.argv[1:]:
        print(path, *check(Path(path).read_bytes()))
