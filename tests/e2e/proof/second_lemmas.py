"""Connect Four for the second checker, with the lemmas of docs/proof-format.md.

A set of cells is an integer, with bit `x * rows + y` for column x and row y. Where cutnode shifts
whole boards, this goes through a list of the lines.
"""

from functools import cache, lru_cache
from typing import NamedTuple


@cache
def lines(columns, rows):
    return [
        sum(1 << (x + i * dx) * rows + y + i * dy for i in range(4))
        for x in range(columns)
        for y in range(rows)
        for dx, dy in [(0, 1), (1, 0), (1, 1), (1, -1)]
        if x + 3 * dx < columns and 0 <= y + 3 * dy < rows
    ]


@cache
def threats(stones, columns, rows):
    """The cells that are all that some line lacks."""
    return sum({gap for line in lines(columns, rows) if (gap := line & ~stones).bit_count() == 1})


class State(NamedTuple):
    """Behind the calls of OpenSpiel's states."""

    rows: int
    heights: tuple[int, ...]
    mover: int  # The stones of the side to move,
    waiter: int  # and of the other.
    won: bool  # The waiter has a four.

    @classmethod
    def of(cls, columns, rows):
        """`columns` has each column's stones from the bottom, as X and O."""
        cells = "".join(column.ljust(rows) for column in columns)
        stones = [sum(1 << at for at, cell in enumerate(cells) if cell == side) for side in "XO"]
        turn = sum(map(len, columns)) % 2
        state = cls(rows, tuple(map(len, columns)), stones[turn], stones[1 - turn], False)
        return state._replace(won=state.has_line(state.waiter))

    def __str__(self):
        """What a link compares."""
        live = [0, 0]
        for line in lines(len(self.heights), self.rows):
            live[0] |= 0 if line & self.waiter else line & self.mover
            live[1] |= 0 if line & self.mover else line & self.waiter
        return str((self.heights, live))

    def move_number(self):
        return sum(self.heights)

    def current_player(self):
        return self.move_number() % 2

    def legal_actions(self):
        return [] if self.won else [x for x, y in enumerate(self.heights) if y < self.rows]

    def is_terminal(self):
        return not self.legal_actions()

    def returns(self):
        return [self.won * (-1 if side == self.current_player() else 1) for side in (0, 1)]

    def child(self, x):
        rows, heights, mover, waiter, _ = self
        cell = self.cell(x, heights[x])
        won = bool(cell & threats(mover, len(heights), rows))
        return State(
            rows, (*heights[:x], heights[x] + 1, *heights[x + 1 :]), waiter, mover | cell, won
        )

    def reflected(self):
        def image(cells):
            columns = [cells >> x * self.rows & (1 << self.rows) - 1 for x in range(len(heights))]
            return sum(column << x * self.rows for x, column in enumerate(reversed(columns)))

        heights = self.heights[::-1]
        return State(self.rows, heights, image(self.mover), image(self.waiter), self.won)

    def cell(self, x, y):
        return 1 << x * self.rows + y

    def empty(self):
        return len(self.heights) * self.rows - self.move_number()

    def has_line(self, cells):
        return any(line & cells == line for line in lines(len(self.heights), self.rows))

    def children(self):
        return map(self.child, self.legal_actions())

    def wins_at_once(self):
        wanted = threats(self.mover, len(self.heights), self.rows)
        return any(wanted & self.cell(x, self.heights[x]) for x in self.legal_actions())

    def wins_within(self, stones):
        if stones < 1 or self.won:
            return False
        return self.wins_at_once() or (
            stones > 1 and any(child.loses_within(stones - 1) for child in self.children())
        )

    def loses_within(self, stones):
        return self.empty() > 0 and all(child.wins_within(stones) for child in self.children())

    @lru_cache(1 << 16)  # noqa: B019 (states are values)
    def secures(self, side, bound):
        sign = 1 if side == self.current_player() else -1
        if self.is_terminal():
            return -sign * self.won * ((self.empty() + 2) // 2) >= bound
        if self.wins_at_once():
            return sign * ((self.empty() + 1) // 2) >= bound
        if sign > 0:
            return any(child.secures(side, bound) for child in self.children())
        lemmas = self.no_line, self.follow_up, self.quick_win, self.holding_out
        return any(lemma(bound) for lemma in lemmas)

    def no_line(self, bound):
        return bound <= 0 and not self.has_line(~self.waiter)

    def quick_win(self, bound):
        stones = self.empty() // 2 + 1 - max(bound, 1)
        return stones >= 1 and self.loses_within(2 if stones == 2 else 1)

    def holding_out(self, bound):
        stones = (self.empty() + 1) // 2 + bound
        return bound <= 0 and stones <= 3 and not self.wins_within(stones)

    def follow_up(self, bound):
        turned = range(len(self.heights)) if self.empty() % 2 else [None]
        return any(self.answers_secure(column, bound) for column in turned)

    def answers_secure(self, turned, bound):
        wanted = threats(self.waiter, len(self.heights), self.rows)
        others, answers, unfilled = self.mover, self.waiter, 0
        for x, height in enumerate(self.heights):
            for y in range(height, self.rows):
                if y == height or (self.rows - 1 - y) % 2 != (x == turned):
                    others |= self.cell(x, y)
                elif wanted & self.cell(x, y):
                    unfilled += self.rows - y + 1
                    break
                else:
                    answers |= self.cell(x, y)
            else:
                if x == turned:
                    return False
        least = unfilled // 2 if unfilled else int(self.has_line(answers))
        return least >= bound and not self.has_line(others)
