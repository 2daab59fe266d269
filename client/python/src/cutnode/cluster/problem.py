"""The position to solve. The manager knows no rules, so a small server of its own reads the
position at the start, and puts the result into words at the end."""

import asyncio
import hashlib
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from cutnode import (
    AsyncClient,
    Client,
    Description,
    InvalidInputError,
    Outcome,
    Position,
    SearchOptions,
    SearchResult,
    StopReason,
)
from cutnode._private_server import PrivateServer
from cutnode.cluster.book import Book
from cutnode.cluster.engine import describe_with_keys, plugin_files, speaks_for_mover
from cutnode.cluster.jobs import Bounds, Window
from cutnode.cluster.mtd import Goal
from cutnode.cluster.state import Subject
from cutnode.cluster.tree import ContradictionError, Tree

_MAX_MOVES = 1000  # As many as a server scores.
_TABLE = "64MiB"
_GLANCE = SearchOptions(node_limit=300_000, time_limit=1, no_book=True, pv_limit=1)
_ESTIMATE_LIMITS = SearchOptions(node_limit=10_000, time_limit=2)
_LINE_LIMITS = SearchOptions(time_limit=5)
_MAX_ENTRIES_FOR_A_RESULT = 100_000


class Problem:
    def __init__(self, position: Position, plugin: bytes, window: tuple[int, int] | None) -> None:
        """`window` is in the terms of results."""
        self._position = position
        self.plugin = plugin
        self._window = window
        with self._server() as address:
            self.description = asyncio.run(_describe(address, position))

    @property
    def key(self) -> bytes:
        assert self.description.book_keys
        return self.description.book_keys.key

    @property
    def subject(self) -> Subject:
        plugin = hashlib.sha256(self.plugin).hexdigest() if self.plugin else ""
        return Subject(self.description.game, self.description.position, self.key.hex(), plugin)

    @property
    def speaks_for_mover(self) -> bool:
        return speaks_for_mover(self.description)

    @property
    def window(self) -> Window:
        """For the side to move."""
        return Window(*self._window or ()).seen_by(self.speaks_for_mover)

    def for_mover(self, value: int) -> int:
        return value if self.speaks_for_mover else -value

    def as_reported(self, bounds: Bounds) -> Bounds:
        return bounds.seen_by(self.speaks_for_mover)

    def glance(self) -> SearchResult:
        """A short search: a first guess, or all there is to say of a finished game."""
        with self._server() as address, Client(address) as client:
            return client.search(self._position, **_GLANCE)

    def guess(self) -> int:
        return self.for_mover(self.glance().value)

    def book(self, tree: Tree) -> Book:
        return Book.of(self.description.game, self.description.position, tree)

    def result(self, tree: Tree, root: Goal, pv_limit: int, no_book: bool) -> SearchResult:
        """What a server answers that has the tree as its book.

        It is asked for its top move, since it then takes each move's bounds straight from the book.
        """
        book = Book.of(self.subject.game, self.subject.position, tree, _MAX_ENTRIES_FOR_A_RESULT)
        limits = _LINE_LIMITS if root.bounds.exact else _ESTIMATE_LIMITS
        options = limits | SearchOptions(top_moves=1, window=self._window, pv_limit=pv_limit)
        with tempfile.TemporaryDirectory(prefix="cutnode-") as folder:
            book.write(path := Path(folder, "proven.book"))
            with self._server([path]) as address, Client(address) as client:
                result = client.search(self._position, **options)
        proven, told = self.as_reported(root.bounds), Bounds(result.lower, result.upper)
        if (told & proven).empty:
            raise ContradictionError(f"the jobs make the root {proven}, but a server says {told}")
        too_late = told & proven != told  # Its time ran out before it had looked every move up.
        if too_late or (no_book and told.exact and not root.settled):  # Or it used its own book.
            result = self._unaided_result(root)
        return replace(result, moves=(), probes=(), book=False)

    def _unaided_result(self, root: Goal) -> SearchResult:
        """The proven bounds, laid over a short search that knows nothing of them."""
        result = self.glance()
        if root.settled:
            reason = StopReason.SOLVED if root.bounds.exact else StopReason.WINDOW
            result = replace(result, stop_reason=reason, outcome=Outcome())
        glanced = self.as_reported(Bounds(result.lower, result.upper))
        if root.node.edges and root.bounds.lower >= glanced.lower:
            move = max(root.node.edges, key=lambda edge: edge.bounds.lower).move
            result = replace(result, best_move=move, pv=(move,))
        lower, upper = self.as_reported(glanced & root.bounds)
        value, estimate = (min(max(v, lower), upper) for v in (result.value, result.estimate))
        return replace(
            result,
            lower=lower,
            upper=upper,
            exact=lower == upper,
            value=int(value),
            estimate=estimate,
        )

    @contextmanager
    def _server(self, books: Sequence[Path] = ()) -> Iterator[str]:
        with (
            plugin_files(self.plugin) as plugins,
            PrivateServer(table=_TABLE, plugins=plugins, books=books) as server,
        ):
            yield server.address


async def _describe(address: str, position: Position) -> Description:
    """With its keys, unless the game is over. The games that have none are those that cannot be
    solved in parts."""
    async with AsyncClient(address) as client:
        description = await client.describe(position)
        if description.game_over:
            return description
        if description.legal_move_count > _MAX_MOVES:
            raise InvalidInputError(f"a position may have at most {_MAX_MOVES:,} moves")
        try:
            return await describe_with_keys(client, position)
        except InvalidInputError as error:
            reason = str(error).rpartition("since ")[2]
            raise InvalidInputError(
                f"{description.game} cannot be solved on a cluster, since {reason}"
            ) from None
