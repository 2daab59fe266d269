"""How each kind of call is read, and taken up again when it breaks."""

from collections import deque
from collections.abc import AsyncGenerator, Iterable, Iterator
from typing import BinaryIO

import grpc

from cutnode._attempts import Attempts
from cutnode._errors import ClosedError, Error, NoProofError, UnavailableError, from_status
from cutnode._wire import Message, decode
from cutnode.messages import MoveReview, SearchResult, StopReason

# A long list goes in several calls, so that it stays within the server's limits.
_BATCH_POSITIONS = 1000
_BATCH_BYTES = 1 << 20
_CODE_NAMES = {code.value[0]: code.name for code in grpc.StatusCode}


async def ask(attempts: Attempts, method: str, **request: object) -> Message:
    """The response to a call that does no search."""
    while True:
        try:
            async with attempts.call(method, **request) as responses:
                if answers := [response async for response in responses]:
                    return answers[0]
            raise _incomplete()
        except Error as error:
            await attempts.recover(error)


async def search(
    attempts: Attempts, method: str, **request: object
) -> AsyncGenerator[SearchResult, None]:
    """Any progress, then one result. One that a shutdown cut short is the last resort."""
    result = None
    while True:
        try:
            async with attempts.call(method, **request) as responses:
                async for response in responses:
                    if response.HasField("result"):
                        result = decode(SearchResult, response.result)
                    elif _is_progress(response):
                        yield decode(SearchResult, response.progress)
            failure = _shutting_down() if result else _incomplete()
        except Error as error:
            failure = error
        if result and result.stop_reason != StopReason.SHUTDOWN:
            break
        try:
            await attempts.recover(failure)
        except Error as error:
            if result is None or isinstance(error, ClosedError):
                raise
            break
    yield result


async def batch(
    attempts: Attempts, positions: Iterable[Message], options: Message
) -> AsyncGenerator[SearchResult | Error, None]:
    """An answer for each position. A broken call resumes from the first unanswered one."""
    for waiting in _portions(positions):
        while waiting:
            try:
                async with attempts.call("SearchBatch", positions=waiting, options=options) as call:
                    index = 0
                    async for response in call:
                        if response.index != index or not waiting:
                            raise from_status("DATA_LOSS", "the server answered out of order")
                        answer = _batch_answer(response)
                        index += 1
                        waiting.popleft()
                        attempts.note_progress()
                        yield answer
                if waiting:
                    raise _incomplete()
            except Error as error:
                if waiting:
                    await attempts.recover(error)


async def review(attempts: Attempts, **request: object) -> AsyncGenerator[MoveReview, None]:
    """The moves from the last to the first. A broken call resumes from the next that is due."""
    due = None
    while due != 0:
        try:
            async with attempts.call("Review", last_move=due, **request) as responses:
                async for response in responses:
                    _refuse_cut_short(response.result)
                    due = response.number - 1
                    attempts.note_progress()
                    yield decode(MoveReview, response)
            if due != 0:
                raise _incomplete()
        except Error as error:
            if due != 0:
                await attempts.recover(error)


async def prove(
    attempts: Attempts, file: BinaryIO, **request: object
) -> AsyncGenerator[SearchResult, None]:
    """Any progress, then the result, once the proof is in `file`."""
    while True:
        file.seek(0)  # Another attempt may build another proof.
        file.truncate()
        result = None
        try:
            async with attempts.call("Prove", **request) as responses:
                async for response in responses:
                    if response.HasField("result"):
                        result = decode(SearchResult, response.result)
                    elif _is_progress(response):
                        yield decode(SearchResult, response.progress)
                    file.write(response.chunk)
            if result and result.proof and result.proof.bytes == file.tell():
                break
            raise from_status("DATA_LOSS", "the proof is not of the size that was announced")
        except Error as error:
            if result and error.code in {"DEADLINE_EXCEEDED", "FAILED_PRECONDITION"}:
                unproven = NoProofError(str(error))
                unproven.code, unproven.result = error.code, result
                raise unproven from None
            await attempts.recover(error)
    yield result


def _is_progress(response: Message) -> bool:
    return hasattr(response, "progress") and bool(response.HasField("progress"))


def _portions(positions: Iterable[Message]) -> Iterator[deque[Message]]:
    portion: deque[Message] = deque()
    size = 0
    for position in positions:
        portion.append(position)
        size += position.ByteSize()
        if len(portion) == _BATCH_POSITIONS or size >= _BATCH_BYTES:
            yield portion
            portion, size = deque(), 0
    yield portion


def _batch_answer(response: Message) -> SearchResult | Error:
    """Raises if the position is to be asked again."""
    if response.status.code:
        code = _CODE_NAMES.get(response.status.code, "UNKNOWN")
        error = from_status(code, response.status.message)
        if isinstance(error, UnavailableError):
            raise error
        return error
    _refuse_cut_short(response.result)
    return decode(SearchResult, response.result)


def _refuse_cut_short(result: Message) -> None:
    if result.stop_reason == StopReason.SHUTDOWN:
        raise _shutting_down()


def _shutting_down() -> Error:
    return UnavailableError("the server is shutting down")


def _incomplete() -> Error:
    return from_status("INTERNAL", "the server's answer is incomplete")
