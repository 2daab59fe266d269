"""Runs coroutines that never suspend, as the blocking transport makes them."""

from collections.abc import AsyncGenerator, Awaitable, Callable, Iterator
from typing import Generic, Self, TypeVar

from cutnode._errors import ClosedError

T = TypeVar("T")


def finish(step: Awaitable[T]) -> T:
    try:
        next(step.__await__())
    except StopIteration as end:
        result: T = end.value
        return result
    raise RuntimeError("a blocking operation tried to suspend")


def _iterate(items: AsyncGenerator[T, None]) -> Iterator[T]:
    try:
        while True:
            yield finish(anext(items))
    except StopAsyncIteration:
        return
    finally:
        finish(items.aclose())


class Stream(Generic[T]):
    """The answers of a call, as they arrive. The call starts at the first read.

    Cancelling the stream, leaving its `with` block or dropping it stops the search.
    """

    def __init__(self, items: AsyncGenerator[T, None], hang_up: Callable[[], None]) -> None:
        self._items = _iterate(items)
        self._hang_up = hang_up
        self._cancelled = False

    def cancel(self) -> None:
        """Stops the search, and ends the iteration with no error. Any thread may call it."""
        self._cancelled = True
        self._hang_up()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> T:
        try:
            if not self._cancelled:
                return next(self._items)
        except ClosedError:
            if not self._cancelled:
                raise
        raise StopIteration

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.cancel()
