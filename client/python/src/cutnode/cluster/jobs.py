"""What passes between the manager and the workers. All values are for the side to move."""

from dataclasses import dataclass
from typing import NamedTuple

WIDEST = 2**31  # Either side's value fits in 32 bits and a sign.


class Bounds(NamedTuple):
    """lower <= value <= upper."""

    lower: int = -WIDEST
    upper: int = WIDEST

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    @property
    def empty(self) -> bool:
        return self.lower > self.upper

    def decides(self, gamma: int) -> bool:
        """Whether they answer the test "value >= gamma"."""
        return self.lower >= gamma or self.upper < gamma

    def seen_by(self, same_side: bool) -> "Bounds":
        """For this side, or else for its opponent."""
        return self if same_side else Bounds(-self.upper, -self.lower)

    def __and__(self, other: "Bounds") -> "Bounds":
        """What the two prove together."""
        return Bounds(max(self.lower, other.lower), min(self.upper, other.upper))

    def __str__(self) -> str:
        if self.exact:
            return str(self.lower)
        match self.lower > 1 - WIDEST, self.upper < WIDEST - 1:
            case True, True:
                return f"from {self.lower} to {self.upper}"
            case True, False:
                return f"at least {self.lower}"
            case False, True:
                return f"at most {self.upper}"
        return "unknown"


class Window(NamedTuple):
    """A value is wanted exactly only if it lies strictly between the ends."""

    low: int = -WIDEST - 1
    high: int = WIDEST + 1

    def settles(self, bounds: Bounds) -> bool:
        return bounds.exact or bounds.lower >= self.high or bounds.upper <= self.low

    def seen_by(self, same_side: bool) -> "Window":
        return self if same_side else Window(-self.high, -self.low)


def gamma_for(same_side: bool, gamma: int) -> int:
    """The same test for this side, or else for its opponent, who passes if this side fails."""
    return gamma if same_side else 1 - gamma


@dataclass(frozen=True, slots=True)
class Job:
    """Tests "value >= gamma". If that takes more than `seconds`, lists the moves instead."""

    path: tuple[str, ...]
    """The moves from the root."""
    key: bytes
    """The book key of the position that they must lead to."""
    gamma: int
    seconds: float
    survey_seconds: float
    """The most that putting the moves in order may take."""


class Move(NamedTuple):
    name: str
    key: bytes
    """Of the position after it. Empty if the game is over."""
    same_side: bool
    """Whether the side that moved is to move again."""
    bounds: Bounds
    """For the side that moved."""


@dataclass(frozen=True, slots=True)
class Report:
    """What a job proved: bounds that decide its test, or else the moves, the likeliest first."""

    ply: int
    key: bytes
    gamma: int
    bounds: Bounds
    moves: tuple[Move, ...] = ()
    worker: str = ""
    nodes: int = 0
    """Since the worker's last report, so with those of jobs that were cancelled."""
    seconds: float = 0
    """The worker's busy time, counted in the same way."""
