"""Where a service is, how to be let in, and what its refusals mean."""

import os
import re
import warnings
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import grpc

from cutnode._credentials import FilePath, Tls, read_tls, read_token
from cutnode._errors import Error, InvalidInputError, ServerEndedError, from_status
from cutnode._private_server import PrivateServer

Channel = TypeVar("Channel")

_CHANNEL_OPTIONS: dict[str, int | str] = {
    "grpc.max_receive_message_length": -1,
    "grpc.primary_user_agent": "cutnode-python",
    "grpc.use_local_subchannel_pool": 1,
    # Despite its name, this is the time that an attempt to connect is given.
    "grpc.min_reconnect_backoff_ms": 5000,
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 1000,
    # The name is looked up again whenever a connection ends, which gRPC would put off for 30 s.
    "grpc.dns_min_time_between_resolutions_ms": 1000,
    # A search can be silent for hours, so only pings tell that its server's machine has gone.
    "grpc.keepalive_time_ms": 20_000,
    "grpc.keepalive_timeout_ms": 20_000,
    "grpc.http2.max_pings_without_data": 0,
}
# A server that dies closes its socket a moment before its exit status can be read.
_SECONDS_TO_DIE = 0.25
_CODES = {str(code.value[0]): code.name for code in grpc.StatusCode}
_SOCKET = re.compile(r"unix(-abstract)?:.+")
_HOST_AND_PORT = re.compile(r"(?!https?://)\S+:([0-9]{1,5})")
_LOOPBACK = re.compile(r"(localhost|\[::1\]|127\.[0-9.]+):[0-9]+")


class Endpoint:
    """Checks a client's settings and reads its files, without connecting."""

    private_server: PrivateServer | None = None

    def __init__(
        self, address: str, tls: Tls | None, token: str | None, token_file: FilePath | None
    ) -> None:
        self._address = _checked(address.strip())
        self._options = dict(_CHANNEL_OPTIONS)
        self._credentials = grpc.ssl_channel_credentials(*read_tls(tls)) if tls else None
        if tls and tls.server_name:
            self._options["grpc.ssl_target_name_override"] = tls.server_name
        token = read_token(token, token_file)
        self.metadata = (("authorization", f"Bearer {token}"),) if token else ()
        if _SOCKET.fullmatch(self._address) or _LOOPBACK.fullmatch(self._address):
            self._options["grpc.enable_http_proxy"] = 0
            return
        self._options["grpc.lb_policy_name"] = "round_robin"
        if _exempt_from_proxy(self._address):
            self._options["grpc.enable_http_proxy"] = 0
        if token and not tls:
            warnings.warn("the token travels unencrypted; pass tls=Tls()", stacklevel=4)

    def open(self, plain: Callable[..., Channel], secure: Callable[..., Channel]) -> Channel:
        options = list(self._options.items())
        if self._credentials:
            return secure(self._address, self._credentials, options)
        return plain(self._address, options)

    def explain(self, failure: Any) -> Error:
        """The exception for a blocking or an asyncio RpcError."""
        code, message = failure.code().name, failure.details() or failure.code().name
        trailers = {key: value for key, value in failure.trailing_metadata() or ()}  # noqa: C416
        pushback = trailers.get("grpc-retry-pushback-ms", "")
        # A proxy may lose the status of a request that was refused before it had all been sent.
        headers = {key: value for key, value in failure.initial_metadata() or ()}  # noqa: C416
        if announced := _CODES.get(headers.get("cutnode-status", "")):
            code, message = announced, headers.get("cutnode-message", "")
            pushback = headers.get("cutnode-pushback-ms", "")
        if code == "UNAVAILABLE":
            if self.private_server and (end := self.private_server.how_it_ended(_SECONDS_TO_DIE)):
                return ServerEndedError(end)
            message = f"{self._address}: {message}{self._mend(message)}"
        elif code == "UNAUTHENTICATED":
            message += "; give the client a token or token_file that the server lists"
        return from_status(
            code, message, int(pushback) if re.fullmatch("-?[0-9]+", pushback) else None
        )

    def _mend(self, message: str) -> str:
        if self._credentials and re.search(
            "empty address list|create security handshaker", message
        ):
            return "; check that the PEM files are whole, and that the key belongs to the cert"
        if not re.search("failed to connect|all backends failing", message):
            return ""
        if re.search("Connection refused|No such file|timed out", message):
            return "; is the server running?"
        if self._credentials:
            return "; check Tls.ca, the server's name, and whether it wants Tls.cert"
        return "; if the server uses TLS, pass tls=Tls(...)"


def choose_endpoint(
    address: str | None,
    tls: Tls | None,
    token: str | None,
    token_file: FilePath | None,
    threads: int | None,
    table: int | str | None,
    plugins: Iterable[FilePath],
    books: Iterable[FilePath],
) -> Endpoint:
    """`address`, or else CUTNODE_SERVER, or else a new private server, which may not listen yet."""
    if address is None and (named := os.environ.get("CUTNODE_SERVER")):
        # The variables' credentials belong to this address, and go to no other.
        address = _checked(named.strip(), "CUTNODE_SERVER")
        tls = tls or _tls_from_environment()
        if token is None and token_file is None:
            token = os.environ.get("CUTNODE_TOKEN")
    if address is None:
        server = PrivateServer(
            threads=threads, table=table, plugins=plugins, books=books, wait=False
        )
        endpoint = Endpoint(server.address, None, None, None)
        endpoint.private_server = server
        return endpoint
    if plugins or books:
        raise InvalidInputError(
            "plugins and books are for a private server, and cannot go with an address or "
            f"CUTNODE_SERVER; start the server at {address} with --plugin or --book instead"
        )
    if threads is not None or table is not None:
        warnings.warn(f"threads and table size only a private server, not {address}", stacklevel=3)
    return Endpoint(address, tls, token, token_file)


def _tls_from_environment() -> Tls | None:
    ca, cert, key = (os.environ.get(f"CUTNODE_CLIENT_TLS_{n}") for n in ("CA", "CERT", "KEY"))
    return Tls(ca=ca or None, cert=cert or None, key=key or None) if ca or cert or key else None


def _exempt_from_proxy(address: str) -> bool:
    """gRPC reads these variables too, but some versions miss an entry with a space before it."""
    names = [name for name in ("no_grpc_proxy", "no_proxy", "NO_PROXY") if name in os.environ]
    entries = os.environ[names[0]].lower().replace(",", " ").split() if names else []
    target = "." + address.rpartition("/")[2].lower()
    suffixes = tuple("." + entry.lstrip("*.") for entry in entries)
    return (
        "*" in entries or target.endswith(suffixes) or target.rpartition(":")[0].endswith(suffixes)
    )


def _checked(address: str, setting: str = "the address") -> str:
    """gRPC would take a missing port as 443, and one that is too large modulo 65,536."""
    tcp = _HOST_AND_PORT.fullmatch(address)
    if _SOCKET.fullmatch(address) or (tcp and 0 < int(tcp[1]) < 65_536):
        return address
    raise InvalidInputError(
        f"{setting} {address!r} is neither HOST:PORT, with a port from 1 to 65535, nor unix:PATH"
    )
