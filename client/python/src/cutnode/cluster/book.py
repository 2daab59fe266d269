"""Writes what the tree has proven as an opening book, in version 1 of docs/books.md's format."""

import io
import os
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from cutnode import InvalidInputError
from cutnode._whole_file import whole_file
from cutnode.cluster.jobs import Bounds
from cutnode.cluster.tree import ContradictionError, Tree

_MAGIC = b"cutnode book\n\x01"  # With the version.
_BLOCK_ENTRIES = 32
_WORD_BYTES = 4
_MAX_ENTRIES = 20_000_000


@dataclass(frozen=True)
class Book:
    game: str
    root: str
    plies: int
    """Every unfinished position up to so many moves from the root is exact."""
    max_plies: int
    entries: dict[bytes, Bounds]

    @classmethod
    def of(cls, game: str, root: str, tree: Tree, max_entries: int = _MAX_ENTRIES) -> Self:
        """Of whole plies from the root, so each entry is reached through others."""
        entries: dict[bytes, Bounds] = {}
        level, ply, plies, whole = [tree.root], -1, 0, True
        while level and len(entries) + len(level) <= max_entries:
            ply += 1
            for node in level:
                entries[node.key] = entries.get(node.key, Bounds()) & node.bounds
                if entries[node.key].empty:
                    raise ContradictionError(
                        f"the position after {' '.join(node.path)} has the key of an earlier one, "
                        "but another value"
                    )
            if whole := whole and all(node.bounds.exact for node in level):
                plies = ply
            whole = whole and all(node.edges for node in level)
            level = list({e.child: None for node in level for e in node.edges if e.child.key})
        return cls(game, root, plies, ply, entries)

    def write(self, path: Path) -> None:
        index, body, last = bytearray(), bytearray(), b""
        for count, (key, (lower, upper)) in enumerate(sorted(self.entries.items())):
            shared = 0
            if count % _BLOCK_ENTRIES:
                shared = len(os.path.commonprefix([key, last]))  # noqa: RUF071
                body += _number(shared)
            else:
                index += _word(len(body))
            zigzag = 2 * lower if lower >= 0 else -2 * lower - 1
            body += key[shared:] + _number(2 * zigzag + (lower != upper))
            if lower != upper:
                body += _number(upper - lower)
            last = key
        counts = (self.plies, self.max_plies, len(last), len(self.entries))
        data = self._title() + b"".join(map(_number, counts)) + index + body
        with whole_file(path) as file:
            file.write(data + _word(zlib.crc32(data)))

    def check_can_replace(self, path: Path) -> None:
        """Only a book that knows no more than this one may be written over."""
        if not path.resolve().parent.is_dir():
            raise InvalidInputError(f"--book-out {path}: there is no folder {path.parent}")
        if not os.access(path.resolve().parent, os.W_OK):
            raise InvalidInputError(f"--book-out {path}: its folder cannot be written to")
        if path.exists() and not (path.is_file() and self._covers(path.read_bytes())):
            raise InvalidInputError(
                f"--book-out {path}: it holds something that this solve would not write again; "
                "remove it, or give another name"
            )

    def _title(self) -> bytes:
        texts = (self.game.encode(), self.root.encode())
        return _MAGIC + b"".join(_number(len(text)) + text for text in texts)

    def _covers(self, data: bytes) -> bool:
        content, checksum = data[:-_WORD_BYTES], data[-_WORD_BYTES:]
        if not content.startswith(self._title()) or _word(zlib.crc32(content)) != checksum:
            return not data
        stream = io.BytesIO(content.removeprefix(self._title()))
        _, _, key_bytes, count = (_read_number(stream) for _ in range(4))
        stream.read(_WORD_BYTES * -(-count // _BLOCK_ENTRIES))
        key = b""
        for index in range(count):
            shared = _read_number(stream) if index % _BLOCK_ENTRIES else 0
            key = key[:shared] + stream.read(key_bytes - shared)
            zigzag, loose = divmod(_read_number(stream), 2)
            lower = -(zigzag + 1) // 2 if zigzag % 2 else zigzag // 2
            old = Bounds(lower, lower + (_read_number(stream) if loose else 0))
            if key not in self.entries or self.entries[key] & old != self.entries[key]:
                return False
        return True


def _word(value: int) -> bytes:
    return value.to_bytes(_WORD_BYTES, "little")


def _number(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + _number(value >> 7)


def _read_number(stream: io.BytesIO) -> int:
    byte = int.from_bytes(stream.read(1))
    return byte if byte < 0x80 else byte & 0x7F | _read_number(stream) << 7
