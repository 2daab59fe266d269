"""The commands of the wheel. Each becomes the program of its name, in bin/ beside this file.

The programs stay there because they find their libraries and each other by relative paths.
"""

import os
import signal
import sys


def client() -> None:
    _become("cutnode")


def server() -> None:
    _become("cutnode-server")


def verify() -> None:
    _become("cutnode-verify")


def _become(name: str) -> None:
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(f"{__path__[0]}/bin/{name}", [name, *sys.argv[1:]])
