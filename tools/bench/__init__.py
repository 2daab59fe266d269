"""Measures cutnode against itself and against other solvers. See docs/development.md."""


class BenchError(Exception):
    """The benchmark cannot go on. The message is for the user."""

    exit_status = 2


class WrongAnswerError(BenchError):
    """A contestant's answer is wrong, missing or unreadable."""

    exit_status = 1
