"""The client for asyncio."""

import asyncio
from collections.abc import AsyncGenerator, Iterable
from typing import Self

from grpc import aio

from cutnode._attempts import DEFAULT_RETRIES
from cutnode._credentials import FilePath, Tls
from cutnode._endpoint import Endpoint, choose_endpoint
from cutnode._errors import ClosedError, Error
from cutnode._operations import Operations


class _Transport:
    def __init__(self, endpoint: Endpoint) -> None:
        self._endpoint = endpoint
        self._channel: aio.Channel | None = None  # Opened late: it belongs to the running loop.
        self._closed = False

    async def call(
        self, path: str, request: bytes, timeout: float | None
    ) -> AsyncGenerator[bytes, None]:
        if not self._channel:
            await self.await_server()
        self._check_open()
        self._channel = self._channel or self._endpoint.open(
            aio.insecure_channel, aio.secure_channel
        )
        start: aio.UnaryStreamMultiCallable[bytes, bytes] = self._channel.unary_stream(path)
        call = start(request, timeout=timeout, metadata=self._endpoint.metadata)
        try:
            while isinstance(response := await call.read(), bytes):
                yield response
        except aio.AioRpcError as failure:
            self._check_open()
            raise self._endpoint.explain(failure) from None
        except asyncio.CancelledError:
            # gRPC raises this too when the channel is closed under a task that nobody cancelled.
            if (task := asyncio.current_task()) and not task.cancelling():
                self._check_open()
            raise
        finally:
            call.cancel()

    async def pause(self, seconds: float) -> None:
        await asyncio.sleep(seconds)

    async def await_server(self) -> None:
        if server := self._endpoint.private_server:
            try:
                await asyncio.to_thread(server.wait_until_ready)
            except Error:
                self._check_open()
                raise

    async def close(self) -> None:
        self._closed = True
        if self._channel:
            await self._channel.close(None)
        if server := self._endpoint.private_server:
            await asyncio.to_thread(server.close)

    def _check_open(self) -> None:
        if self._closed:
            raise ClosedError("the client is closed") from None


class AsyncClient(Operations):
    """`Client` for asyncio, with the same settings and methods. The tasks of one loop may share it.

    Cancelling a task, or closing a stream with `aclose()`, stops its search. The constructor does
    not wait for a private server: `async with` does, or else the first call.
    """

    _transport: _Transport

    def __init__(
        self,
        address: str | None = None,
        *,
        tls: Tls | None = None,
        token: str | None = None,
        token_file: FilePath | None = None,
        retries: int = DEFAULT_RETRIES,
        threads: int | None = None,
        table: int | str | None = None,
        plugins: Iterable[FilePath] = (),
        books: Iterable[FilePath] = (),
    ) -> None:
        endpoint = choose_endpoint(address, tls, token, token_file, threads, table, plugins, books)
        super().__init__(_Transport(endpoint), retries)

    async def close(self) -> None:
        """Hangs up, and ends the private server. Calls in progress end with ClosedError."""
        await self._transport.close()

    async def __aenter__(self) -> Self:
        await self._transport.await_server()
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()
