"""Reads and writes books as docs/books.md describes them, with none of cutnode's code."""

import io
import zlib
from dataclasses import dataclass

MAGIC = b"cutnode book\n"
BLOCK = 32


@dataclass
class Book:
    game: str
    position: str
    plies: int
    max_plies: int
    entries: dict  # From a key to its bounds.


def read_number(stream):
    number = shift = 0
    while True:
        [byte] = stream.read(1)
        number |= (byte & 0x7F) << shift
        shift += 7
        if byte < 0x80:
            return number


def read(path):
    data = path.read_bytes()
    assert zlib.crc32(data[:-4]).to_bytes(4, "little") == data[-4:]
    stream = io.BytesIO(data[:-4])
    assert stream.read(len(MAGIC)) == MAGIC
    assert read_number(stream) == 1
    game, position = (stream.read(read_number(stream)).decode() for _ in range(2))
    plies, max_plies, key_bytes, count = (read_number(stream) for _ in range(4))
    stream.read(4 * -(-count // BLOCK))
    entries, key = {}, b""
    for index in range(count):
        shared = read_number(stream) if index % BLOCK else 0
        key = key[:shared] + stream.read(key_bytes - shared)
        zigzag, loose = divmod(read_number(stream), 2)
        lower = -(zigzag + 1) // 2 if zigzag % 2 else zigzag // 2
        entries[key] = (lower, lower + (read_number(stream) if loose else 0))
    assert not stream.read()
    return Book(game, position, plies, max_plies, entries)


def number(value):
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + number(value >> 7)


def write(book, path):
    """Shares no prefixes, which is allowed."""
    index = body = b""
    for count, (key, (lower, upper)) in enumerate(sorted(book.entries.items())):
        if count % BLOCK:
            body += number(0)
        else:
            index += len(body).to_bytes(4, "little")
        zigzag = 2 * lower if lower >= 0 else -2 * lower - 1
        body += key + number(2 * zigzag + (lower != upper))
        body += number(upper - lower) if lower != upper else b""
    data = MAGIC + number(1)
    for text in (book.game.encode(), book.position.encode()):
        data += number(len(text)) + text
    data += b"".join(map(number, (book.plies, book.max_plies, len(key), len(book.entries))))
    data += index + body
    path.write_bytes(data + zlib.crc32(data).to_bytes(4, "little"))
