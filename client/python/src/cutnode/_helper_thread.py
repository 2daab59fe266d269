"""Keeps the exceptions of signal handlers, such as KeyboardInterrupt, out of gRPC's code.

One that is raised there can leave a lock held, and every later call on the channel then hangs.
Handlers run only in the main thread, so that one has a helper thread make its calls.
"""

import _thread
import threading
from collections.abc import Callable
from queue import SimpleQueue  # Written in C, so no handler can interrupt it halfway.
from typing import Any, TypeVar

T = TypeVar("T")


class HelperThread:
    """Starts when it is first needed. After an interrupted `run`, it can only be closed."""

    def __init__(self) -> None:
        self._tasks: SimpleQueue[Callable[[], Any] | None] = SimpleQueue()
        self._answers: SimpleQueue[tuple[Any, Exception | None]] = SimpleQueue()
        self._started = False

    def run(self, task: Callable[[], T]) -> T:
        if threading.current_thread() is not threading.main_thread():
            return task()
        if not self._started:
            self._started = True
            _thread.start_new_thread(self._serve, ())  # Thread.start() takes such a lock too.
        self._tasks.put(task)
        value: T
        value, error = self._answers.get()
        if error:
            raise error
        return value

    def close(self) -> None:
        """The thread ends once its task has."""
        self._tasks.put(None)

    def _serve(self) -> None:
        while task := self._tasks.get():
            try:
                self._answers.put((task(), None))
            except Exception as error:
                self._answers.put((None, error))
