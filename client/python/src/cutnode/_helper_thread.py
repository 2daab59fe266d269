"""Keeps the exceptions of signal handlers, such as KeyboardInterrupt, out of gRPC's code.

One that is raised there can leave a lock held, and every later call on the channel then hangs.
Handlers run only in the main thread, so that one has a helper thread make its calls.
"""

import _thread
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue  # Written in C, so no handler can interrupt it halfway.
from typing import Any, TypeVar

T = TypeVar("T")

# A wait ends for a signal only on POSIX, and only if the waiting thread is the one that takes it.
_SIGNAL_CHECK_SECONDS = 0.1


def _takes_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


def run_aside(task: Callable[[], object]) -> None:
    """Runs a short task, perhaps after returning, and not at all if Python is shutting down."""
    if not _takes_signals():
        task()
        return
    with suppress(RuntimeError):
        _thread.start_new_thread(task, ())


class HelperThread:
    """Starts when it is first needed. After an interrupted `run`, it can only be closed."""

    def __init__(self) -> None:
        self._tasks: SimpleQueue[Callable[[], Any] | None] = SimpleQueue()
        self._answers: SimpleQueue[tuple[Any, Exception | None]] = SimpleQueue()
        self._started = False
        self.closed = False

    def run(self, task: Callable[[], T]) -> T:
        if not _takes_signals():
            return task()
        if not self._started:
            self._started = True
            _thread.start_new_thread(self._serve, ())  # Thread.start() takes such a lock too.
        self._tasks.put(task)
        value: T
        value, error = self._wait_for_answer()
        if error:
            raise error
        return value

    def close(self) -> None:
        """The thread ends once its task has."""
        self.closed = True
        self._tasks.put(None)

    def _wait_for_answer(self) -> tuple[Any, Exception | None]:
        while True:
            with suppress(Empty):
                return self._answers.get(timeout=_SIGNAL_CHECK_SECONDS)

    def _serve(self) -> None:
        while task := self._tasks.get():
            try:
                self._answers.put((task(), None))
            except Exception as error:
                self._answers.put((None, error))
