from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

from cutnode._errors import InvalidInputError
from cutnode.messages import Generator, Tree

NestedTree: TypeAlias = int | Sequence[object] | Mapping[str, object]


@dataclass(frozen=True, slots=True)
class Position:
    """A position of some game. Only the server knows whether it is legal."""

    game: str
    """A name from `games()`, with a variant where it has them: "connect4", "connect4:8x7"."""
    source: str | NestedTree | Tree | Generator | None = None
    """Text in the game's notation, a tree (as lists and dicts, or flat), or a generator. None is
    the game's start."""
    moves: Sequence[str] = ()
    """Moves played after the source, one a string."""

    def __post_init__(self) -> None:
        if isinstance(self.moves, str):
            raise InvalidInputError("moves: give a list of moves, or pass the text as the source")
        object.__setattr__(self, "moves", tuple(self.moves))

    def play(self, *moves: str) -> Self:
        """The position after these moves."""
        return replace(self, moves=(*self.moves, *moves))
