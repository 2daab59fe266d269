"""The MTD(f) driver: a sequence of null-window tests that closes in on a node's value."""

from cutnode.cluster.jobs import Bounds, Window
from cutnode.cluster.tree import Node


class Goal:
    """A node whose value is wanted, with a move that attains it."""

    def __init__(self, node: Node, window: Window, guess: int) -> None:
        self.node = node
        self.window = window
        self.guess = min(max(guess, window.low + 1), window.high)
        self.gamma = self._choose()

    @property
    def bounds(self) -> Bounds:
        """The best move comes from a fail-high, so only a child can raise the lower bound."""
        return Bounds(self.node.bounds_by_moves().lower, self.node.bounds.upper)

    @property
    def settled(self) -> bool:
        return bool(self.node.edges) and self.window.settles(self.bounds)

    def advance(self) -> None:
        """Goes on to the next test, if this one is answered."""
        if not self.settled and self.bounds.decides(self.gamma):
            self.gamma = self._choose()

    def _choose(self) -> int:
        """Starts at the guess, steps away from it ever faster, and bisects after a step too far."""
        bounds = self.bounds
        least = max(bounds.lower, self.window.low) + 1
        most = min(bounds.upper, self.window.high)
        if self.node.bounds.lower >= least:  # It is proven, and only its move is missing.
            return min(self.node.bounds.lower, most)
        middle = (least + most) // 2
        if self.guess < least:
            return min(least + (least - self.guess - 1) // 2, middle)
        if self.guess > most:
            return min(max(most - (self.guess - most - 1) // 2, middle), most)
        return self.guess
