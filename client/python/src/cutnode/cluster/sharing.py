"""Passes the costliest table entries of each worker's server on to the others.

Branches of a game transpose into each other, so without this each worker would search again much
of what the others have. An entry is only ever a shortcut: none is saved, and any may be lost.
"""

import asyncio
import hashlib
import math
import socket
import struct
from collections.abc import Awaitable, Callable, Collection, Mapping
from pathlib import Path
from typing import NamedTuple, Protocol

_ENTRY_BYTES = 32
_BYTES_A_SECOND = 64 << 20  # The most that all workers together are sent.
_LONGEST_ROUND_SECONDS = 2


class Entries(NamedTuple):
    build: bytes
    """The hash of the server's program. Another may mean something else by the same key."""
    data: bytes


class Offer(NamedTuple):
    """What a worker is sent in one round."""

    entries: Mapping[str, Entries]
    """By the worker that found them."""
    wanted: int
    """The most entries that it may send back."""


class TableLink:
    """This end of a server's --share-table."""

    def __init__(self, name: str, program: str) -> None:
        self._name = name
        with Path(program).open("rb") as file:
            self._build = hashlib.file_digest(file, "sha256").digest()
        self._socket, self.servers_end = socket.socketpair()
        self._socket.setblocking(False)
        self._trade: asyncio.Task[bytes] | None = None

    async def trade(self, offer: Offer, patience: float) -> Entries:
        """A server that is late misses the offers until it has answered."""
        self._trade = trade = self._trade or asyncio.create_task(self._send_and_receive(offer))
        await asyncio.wait([trade], timeout=patience)
        if not trade.done() or trade.cancelled():
            return Entries(self._build, b"")
        self._trade = None
        return Entries(self._build, trade.result())

    async def close(self) -> None:
        if self._trade:
            self._trade.cancel()
            await asyncio.wait([self._trade])
        self._socket.close()

    async def _send_and_receive(self, offer: Offer) -> bytes:
        data = b"".join(
            entries.data
            for finder, entries in offer.entries.items()
            if finder != self._name and entries.build == self._build
        )
        head = struct.pack("=II", offer.wanted, len(data) // _ENTRY_BYTES)
        try:
            await asyncio.get_running_loop().sock_sendall(self._socket, head + data)
            [count] = struct.unpack("=I", await self._receive(4))
            return await self._receive(count * _ENTRY_BYTES)
        except OSError:  # The server has ended, as its next job will tell.
            return b""

    async def _receive(self, size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            part = await asyncio.get_running_loop().sock_recv(self._socket, size - len(data))
            if not part:
                raise ConnectionResetError
            data += part
        return bytes(data)


class Traders(Protocol):
    def workers(self) -> Collection[str]: ...

    async def trade(self, offer: Offer) -> Mapping[str, Entries]:
        """Makes the offer to every worker, and gives the answers that come."""


async def share_tables(
    pool: Traders, seconds: float, sleep: Callable[[float], Awaitable[None]] = asyncio.sleep
) -> None:
    """Makes a round every so many `seconds`, until it is cancelled."""
    seconds = min(seconds, _LONGEST_ROUND_SECONDS)
    found: Mapping[str, Entries] = {}
    while True:
        await sleep(seconds)
        if (workers := len(pool.workers())) > 1:
            wanted = math.ceil(_BYTES_A_SECOND * seconds / _ENTRY_BYTES / workers**2)
            found = await pool.trade(Offer(found, wanted))
