"""The blocking client.

It runs the same coroutines as the asyncio one, over a transport that blocks where the other would
suspend. So they finish in one step, on the caller's thread, with no event loop.
"""

import threading
from collections.abc import AsyncGenerator, Callable, Coroutine, Iterable
from functools import partial, wraps
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

import grpc

from cutnode._attempts import DEFAULT_RETRIES
from cutnode._credentials import FilePath, Tls
from cutnode._endpoint import Endpoint, choose_endpoint
from cutnode._errors import ClosedError
from cutnode._helper_thread import HelperThread, run_aside
from cutnode._operations import Operations
from cutnode._stream import Stream, finish

P = ParamSpec("P")
T = TypeVar("T")


class _Transport:
    """Carries one operation, which any thread may cancel."""

    def __init__(self, endpoint: Endpoint, channel: grpc.Channel, closed: threading.Event) -> None:
        self._endpoint = endpoint
        self._channel = channel
        self._closed = closed
        self._cancelled = threading.Event()
        self._call: Any = None

    async def call(
        self, path: str, request: bytes, timeout: float | None
    ) -> AsyncGenerator[bytes, None]:
        self._check_open()
        helper = HelperThread()

        def start() -> None:
            method: Any = self._channel.unary_stream(path)
            self._call = method(request, timeout=timeout, metadata=self._endpoint.metadata)
            if helper.closed:  # An interrupt came while the call was being made.
                self._hang_up()

        try:
            helper.run(start)
            self._check_open()  # cancel() may have just missed this call.
            while (response := helper.run(partial(next, self._call, None))) is not None:
                yield response
            self._call = None
            return
        except grpc.RpcError as caught:
            failure = caught
        except ValueError:  # The channel was closed after the first check.
            self._check_open()
            raise
        finally:
            helper.close()
            self._hang_up()
        # Raised in the handler, an error would keep gRPC's, which Dask then fails to pickle.
        self._check_open()
        raise self._endpoint.explain(failure)

    async def pause(self, seconds: float) -> None:
        self._cancelled.wait(seconds)

    def cancel(self) -> None:
        self._cancelled.set()
        self._hang_up()

    def _hang_up(self) -> None:
        if (call := self._call) is not None:
            run_aside(call.cancel)

    def _check_open(self) -> None:
        if self._closed.is_set() or self._cancelled.is_set():
            raise ClosedError("the client is closed") from None


def _blocking(
    operation: Callable[Concatenate[Operations, P], Coroutine[Any, Any, T]],
) -> Callable[Concatenate["Client", P], T]:
    @wraps(operation)
    def method(self: "Client", /, *args: P.args, **kwargs: P.kwargs) -> T:
        return finish(operation(Operations(self._transport(), self._retries), *args, **kwargs))

    return method


def _streaming(
    operation: Callable[Concatenate[Operations, P], AsyncGenerator[T, None]],
) -> Callable[Concatenate["Client", P], Stream[T]]:
    @wraps(operation)
    def method(self: "Client", /, *args: P.args, **kwargs: P.kwargs) -> Stream[T]:
        transport = self._transport()
        items = operation(Operations(transport, self._retries), *args, **kwargs)
        return Stream(items, transport.cancel)

    return method


class Client:
    """A connection to a cutnode server, made at the first call. Threads may share it.

    `address` is HOST:PORT or unix:PATH. `token` is a bearer token, and `token_file` a file that
    holds one. A call is repeated up to `retries` times in a row while the server is overloaded,
    restarting or out of reach.

    With no address it uses CUTNODE_SERVER. Without that it starts a private server, which ends with
    the client or its process. `threads`, `table` (bytes, or a size such as "64MiB"), `plugins` and
    `books` are that server's settings.
    """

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
        self._endpoint = choose_endpoint(
            address, tls, token, token_file, threads, table, plugins, books
        )
        if server := self._endpoint.private_server:
            server.wait_until_ready()
        self._channel = self._endpoint.open(grpc.insecure_channel, grpc.secure_channel)
        self._retries = retries
        self._closed = threading.Event()

    search = _blocking(Operations.search)
    watch = _streaming(Operations.watch)
    batch = _streaming(Operations.batch)
    review = _blocking(Operations.review)
    prove = _blocking(Operations.prove)
    describe = _blocking(Operations.describe)
    games = _blocking(Operations.games)

    def close(self) -> None:
        """Hangs up, and ends the private server. Calls in progress end with ClosedError."""
        self._closed.set()
        self._channel.close()
        if server := self._endpoint.private_server:
            server.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _transport(self) -> _Transport:
        return _Transport(self._endpoint, self._channel, self._closed)
