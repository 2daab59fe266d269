"""A client of cutnode, the game-tree solver.

    with cutnode.Client() as engine:
        print(engine.search(cutnode.Position("connect4", "4453"), time_limit=1).best_move)

`Client()` starts a private server, and `Client("HOST:PORT")` calls a shared one.

The names below and `cutnode.messages` are the public API.
"""

from pkgutil import extend_path

from cutnode._asyncio import AsyncClient
from cutnode._blocking import Client
from cutnode._credentials import Tls
from cutnode._errors import (
    AuthenticationError,
    ClosedError,
    DeadlineError,
    Error,
    InvalidInputError,
    NoProofError,
    OverloadedError,
    UnavailableError,
)
from cutnode._position import Position
from cutnode._stream import Stream
from cutnode.messages import (
    BoardMove,
    BoardRow,
    Cell,
    Description,
    Generator,
    Mark,
    MoveReview,
    MoveScore,
    Outcome,
    OutcomeKind,
    Player,
    SearchOptions,
    SearchResult,
    StopReason,
    Tree,
    TreeNode,
)

__all__ = [
    "AsyncClient",
    "AuthenticationError",
    "BoardMove",
    "BoardRow",
    "Cell",
    "Client",
    "ClosedError",
    "DeadlineError",
    "Description",
    "Error",
    "Generator",
    "InvalidInputError",
    "Mark",
    "MoveReview",
    "MoveScore",
    "NoProofError",
    "Outcome",
    "OutcomeKind",
    "OverloadedError",
    "Player",
    "Position",
    "SearchOptions",
    "SearchResult",
    "StopReason",
    "Stream",
    "Tls",
    "Tree",
    "TreeNode",
    "UnavailableError",
]

# protoc puts stubs in cutnode/v1. This package must not hide those that a program has made.
__path__ = extend_path(__path__, __name__)
