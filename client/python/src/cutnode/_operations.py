"""What a client can do, written once for both kinds of transport."""

from collections.abc import AsyncGenerator, Callable, Iterable
from contextlib import aclosing
from typing import Unpack

from cutnode import _exchanges
from cutnode._attempts import Attempts, Transport
from cutnode._credentials import FilePath
from cutnode._errors import Error
from cutnode._position import Position
from cutnode._whole_file import whole_file
from cutnode._wire import Message, decode, encode_options, encode_position
from cutnode.messages import Catalog, Description, MoveReview, SearchOptions, SearchResult


class Operations:
    """Each `timeout` is in seconds, and holds for the whole operation with its retries."""

    def __init__(self, transport: Transport, retries: int) -> None:
        self._transport = transport
        self._retries = retries

    async def search(
        self, position: Position, *, timeout: float | None = None, **options: Unpack[SearchOptions]
    ) -> SearchResult:
        """The value and the best move. At a limit or near the timeout, the best so far."""
        request = _request(position, options)
        [result] = [r async for r in _exchanges.search(self._begin(timeout), "Search", **request)]
        return result

    def watch(
        self, position: Position, *, timeout: float | None = None, **options: Unpack[SearchOptions]
    ) -> AsyncGenerator[SearchResult, None]:
        """The best so far as the search goes on, then the result, which alone has a stop_reason."""
        request = _request(position, options)
        return _exchanges.search(self._begin(timeout), "WatchSearch", **request)

    def batch(
        self,
        positions: Iterable[Position],
        *,
        timeout: float | None = None,
        **options: Unpack[SearchOptions],
    ) -> AsyncGenerator[SearchResult | Error, None]:
        """Each position's result, in order. A bad position gives its error, and the rest go on."""
        encoded = map(encode_position, positions)
        return _exchanges.batch(self._begin(timeout), encoded, encode_options(options))

    async def review(
        self,
        game: Position,
        *,
        on_progress: Callable[[MoveReview], object] | None = None,
        timeout: float | None = None,
        **options: Unpack[SearchOptions],
    ) -> list[MoveReview]:
        """Judges each move that leads to `game`, and lists them in the order of play.

        Limits hold for each move; with none, each gets a second. The work goes from the last move
        back, and `on_progress` sees it in that order.
        """
        limited = options.get("depth_limit") or options.get("node_limit")
        if not limited and options.get("time_limit") is None:
            options["time_limit"] = 1
        moves = []
        reviews = _exchanges.review(self._begin(timeout), **_request(game, options))
        async with aclosing(reviews):
            async for move in reviews:
                moves.append(move)
                if on_progress:
                    on_progress(move)
        return moves[::-1]

    async def prove(
        self,
        position: Position,
        path: FilePath,
        *,
        max_bytes: int | None = None,
        on_progress: Callable[[SearchResult], object] | None = None,
        timeout: float | None = None,
        **options: Unpack[SearchOptions],
    ) -> SearchResult:
        """Searches, and writes a proof to `path`, whole or not at all.

        Raises NoProofError, which holds the result, if a limit is met.
        """
        request = _request(position, options)
        with whole_file(path) as file:
            results = _exchanges.prove(self._begin(timeout), file, max_bytes=max_bytes, **request)
            async with aclosing(results):
                async for result in results:
                    if on_progress and not result.stop_reason:
                        on_progress(result)
        return result

    async def describe(self, position: Position, *, timeout: float | None = None) -> Description:
        """The board, the side to move, the legal moves and the outcome."""
        response = await _exchanges.ask(
            self._begin(timeout), "DescribePosition", position=encode_position(position)
        )
        return decode(Description, response)

    async def games(self, *, timeout: float | None = None) -> Catalog:
        """The server's games with their notations, and its algorithms."""
        return decode(Catalog, await _exchanges.ask(self._begin(timeout), "ListGames"))

    def _begin(self, timeout: float | None) -> Attempts:
        return Attempts(self._transport, self._retries, timeout)


def _request(position: Position, options: SearchOptions) -> dict[str, Message]:
    return {"position": encode_position(position), "options": encode_options(options)}
