"""The retry policy. Every call of the service is safe to repeat.

gRPC's own retries are not used: they give up on a call whose answer has begun, and on a request of
more than 256 KiB.
"""

import math
import random
import time
from collections.abc import AsyncGenerator
from contextlib import aclosing
from typing import Protocol

from cutnode._errors import ClosedError, DeadlineError, Error, InvalidInputError, ServerEndedError
from cutnode._wire import Message, new

DEFAULT_RETRIES = 8
_FIRST_PAUSE = 0.1
_DOUBLINGS = 3
_LONGEST_TIMEOUT = 1e8  # gRPC's clock overflows on much more.
# Overload, and the ways in which a proxy reports a server that died or drains.
_PASSING = {"RESOURCE_EXHAUSTED", "UNAVAILABLE", "CANCELLED", "INTERNAL", "UNKNOWN"}
# Not the module's generator, which the program may have seeded to repeat a game.
_JITTER = random.SystemRandom()


class Transport(Protocol):
    """All that differs between blocking and asyncio."""

    def call(self, path: str, request: bytes, timeout: float | None) -> AsyncGenerator[bytes, None]:
        """A call's responses; a unary call is a stream of one. Closing it cancels the call."""

    async def pause(self, seconds: float) -> None: ...


class Attempts:
    """The calls and pauses of one operation, under one deadline."""

    def __init__(self, transport: Transport, retries: int, timeout: float | None) -> None:
        if timeout is not None and math.isnan(timeout):
            raise InvalidInputError("timeout: give a number of seconds")
        self._transport = transport
        self._retries = retries
        self._deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        self._failures = 0

    def call(self, method: str, **fields: object) -> aclosing[AsyncGenerator[Message, None]]:
        """One attempt: `async with` gives its responses."""
        return aclosing(self._responses(method, new(f"{method}Request", **fields)))

    def note_progress(self) -> None:
        """Only failures in a row count."""
        self._failures = 0

    async def recover(self, error: Error) -> None:
        """Pauses before the next attempt, or raises `error` if there is to be none."""
        pause = error.retry_after
        if pause is None:
            # Random, so that the callers of a dead replica do not all come back at once.
            pause = _FIRST_PAUSE * 2 ** min(self._failures, _DOUBLINGS) * _JITTER.uniform(0.5, 1)
        self._failures += 1
        passing = error.code in _PASSING and not isinstance(error, ClosedError | ServerEndedError)
        if not passing or self._failures > self._retries or pause >= self._seconds_left():
            raise error
        await self._transport.pause(pause)

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    async def _responses(self, method: str, request: Message) -> AsyncGenerator[Message, None]:
        if (left := self._seconds_left()) <= 0:
            raise DeadlineError("the timeout has run out")
        path = f"/cutnode.v1.SearchService/{method}"
        timeout = left if left < _LONGEST_TIMEOUT else None
        parse = new(f"{method}Response").FromString
        async with aclosing(
            self._transport.call(path, request.SerializeToString(), timeout)
        ) as call:
            async for response in call:
                yield parse(response)
