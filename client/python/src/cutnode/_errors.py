"""The exceptions. None of gRPC's reaches the caller."""

from cutnode.messages import SearchResult


class Error(Exception):
    """A call failed. All the package's exceptions derive from this one."""

    code: str = "UNKNOWN"
    """The name of the gRPC status."""
    retry_after: float | None = None
    """The seconds that the server asked the caller to wait, if it did."""


class InvalidInputError(Error, ValueError):
    """A position, option or setting is wrong, or too large. The message says how to mend it."""

    code = "INVALID_ARGUMENT"


class AuthenticationError(Error):
    """The token is missing or wrong."""

    code = "UNAUTHENTICATED"


class OverloadedError(Error):
    """The server had no room for the call, on any attempt."""

    code = "RESOURCE_EXHAUSTED"


class UnavailableError(Error):
    """The server cannot be reached or is shutting down, or the TLS handshake failed."""

    code = "UNAVAILABLE"


class ServerEndedError(UnavailableError):
    """A private server has ended. Nothing restarts one, so the call is not repeated."""


class DeadlineError(Error):
    """The call's timeout ran out with no answer."""

    code = "DEADLINE_EXCEEDED"


class ClosedError(Error):
    """The client was closed, before the call or during it."""

    code = "CANCELLED"


class NoProofError(Error):
    """The search has a result, but a limit left it without a proof."""

    result: SearchResult


_BY_CODE = {
    kind.code: kind
    for kind in [
        InvalidInputError,
        AuthenticationError,
        OverloadedError,
        UnavailableError,
        DeadlineError,
    ]
}


def from_status(code: str, message: str, pushback_ms: int | None = None) -> Error:
    # A request past a size limit has the code of overload, but the input is at fault. gRPC says
    # so in words, and the service with a negative pushback.
    if code == OverloadedError.code and ((pushback_ms or 0) < 0 or "larger than max" in message):
        return InvalidInputError(message)
    error = _BY_CODE.get(code, Error)(message)
    error.code = code
    if pushback_ms is not None and pushback_ms >= 0:
        error.retry_after = pushback_ms / 1000
    return error
