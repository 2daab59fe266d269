import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Protocol, Self, SupportsIndex, TypeAlias, cast, runtime_checkable

from cutnode._errors import InvalidInputError
from cutnode.messages import Generator, Tree

NestedTree: TypeAlias = int | Sequence[object] | Mapping[str, object]
Move: TypeAlias = str | SupportsIndex


@runtime_checkable
class Array(Protocol):
    """NumPy's arrays and numbers, and their like."""

    def tolist(self) -> NestedTree: ...


@dataclass(frozen=True, slots=True, init=False)
class Position:
    """A position of some game. Only the server knows whether it is legal."""

    game: str
    """A name from `games()`, with a variant where it has them: "connect4", "connect4:8x7"."""
    source: str | NestedTree | Tree | Generator | None
    """Text in the game's notation, a board (as lists or an array), a tree (as lists and dicts, or
    flat), or a generator. None is the game's start."""
    moves: Sequence[str]
    """Moves played after the source. They may be given as whole numbers."""
    columns_from: int | None
    """Connect Four: 0 if the source, the moves and `only_moves` count columns from 0. Answers
    always count from 1."""
    empties: int | None
    """Othello: take the source's game only as far as this many empty squares."""

    def __init__(
        self,
        game: str,
        source: str | NestedTree | Array | Tree | Generator | None = None,
        moves: Iterable[Move] = (),
        *,
        columns_from: int | None = None,
        empties: int | None = None,
    ) -> None:
        if isinstance(moves, str):
            raise InvalidInputError("moves: give a list of moves, or pass the text as the source")
        # An array is copied, since its owner is likely to play on in it.
        copied = source.tolist() if isinstance(source, Array) else source
        values = (game, copied, tuple(map(_move_name, moves)), columns_from, empties)
        for field, value in zip(fields(self), values, strict=True):
            object.__setattr__(self, field.name, value)

    def play(self, *moves: Move) -> Self:
        """The position after these moves."""
        return replace(self, moves=(*self.moves, *map(_move_name, moves)))


def _move_name(move: Move) -> str:
    """What is neither text nor a whole number stays, and is refused when the position is sent."""
    if isinstance(move, SupportsIndex) and not isinstance(move, bool):
        return str(operator.index(move))
    return cast(str, move)
