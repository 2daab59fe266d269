"""Converts between the package's values and protobuf's messages."""

import dataclasses
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from types import UnionType
from typing import Any, TypeAlias, TypeVar, cast, get_args, get_origin, get_type_hints

from google.protobuf import descriptor_pb2, message_factory

from cutnode._descriptors import FILE_DESCRIPTOR_SET
from cutnode._errors import InvalidInputError
from cutnode._position import Array, Position
from cutnode.messages import Generator, SearchOptions, Tree

T = TypeVar("T")
Message: TypeAlias = Any  # The classes are made at run time.

# These have a descriptor pool of their own, apart from any stubs of the program's.
_CLASSES = message_factory.GetMessages(
    list(descriptor_pb2.FileDescriptorSet.FromString(FILE_DESCRIPTOR_SET).file)
)
_OPTIONS = get_type_hints(SearchOptions)


def new(name: str, **fields: object) -> Message:
    message = _CLASSES[f"cutnode.v1.{name}"]()
    for field, value in fields.items():
        with _blaming(field):
            message.MergeFrom(type(message)(**{field: _plain(value)}))
    return message


def encode_position(position: Position) -> Message:
    if not isinstance(position, Position):
        raise TypeError(f'expected a Position, such as Position("connect4"), not {position!r:.40}')
    source: dict[str, object]
    match position.source:
        case None:
            source = {}
        case str(text):
            source = {"text": text}
        case Tree() as tree:
            source = {"tree": tree}
        case Generator() as generator:
            source = {"generator": generator}
        case nested:
            with _blaming("source"):
                source = {
                    "text": json.dumps(
                        nested, separators=(",", ":"), ensure_ascii=False, default=_listed
                    )
                }
    reading = {"columns_from": position.columns_from, "empties": position.empties}
    return new("Position", game=position.game, moves=position.moves, **source, **reading)


def encode_options(options: SearchOptions) -> Message:
    fields: dict[str, Any] = dict(options)
    for name, value in fields.items():
        if name not in _OPTIONS:
            raise TypeError(f"there is no option {name!r}; there are: {', '.join(_OPTIONS)}")
        if isinstance(value, str) and get_origin(_OPTIONS[name]) is Sequence:
            raise InvalidInputError(f"{name}: give a list, not one string")
    if (seconds := options.get("time_limit")) is not None:
        with _blaming("time_limit", "give a finite number of seconds"):
            fields["time_limit"] = {"seconds": int(seconds), "nanos": _nanos(seconds)}
    if (window := options.get("window")) is not None:
        with _blaming("window", "give a pair, (low, high)"):
            fields["window"] = dict(zip(["low", "high"], window, strict=True))
    return new("SearchOptions", **fields)


def decode(kind: type[T], message: Message) -> T:
    decoder: Callable[[Message], T] = _decoder(cast(Any, kind))
    return decoder(message)


def _listed(value: object) -> object:
    if not isinstance(value, Array):
        raise TypeError(f"{type(value).__name__} is no part of a board or a tree")
    return value.tolist()


def _nanos(seconds: float) -> int:
    return int((seconds - int(seconds)) * 1e9)


@contextmanager
def _blaming(field: str, mend: str = "") -> Iterator[None]:
    """Names the field in Python's and protobuf's complaints about its value."""
    try:
        yield
    except (TypeError, ValueError, OverflowError, RecursionError) as error:
        raise InvalidInputError(f"{field}: {mend or f'wrong type or value ({error})'}") from None


def _plain(value: object) -> object:
    """`value` with its dataclasses as dicts, which protobuf's constructors take."""
    if dataclasses.is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        return [_plain(item) for item in value]
    return value


@cache
def _decoder(kind: Any) -> Callable[[Message], Any]:
    """Makes a dataclass, an enum or a scalar from its protobuf form."""
    if not hasattr(kind, "__dataclass_fields__"):
        return cast(Callable[[Message], Any], kind)
    readers = {name: _field_reader(name, hint) for name, hint in get_type_hints(kind).items()}
    return lambda message: kind(**{name: read(message) for name, read in readers.items()})


def _field_reader(name: str, hint: Any) -> Callable[[Message], object]:
    convert = _decoder(get_args(hint)[0] if get_origin(hint) else hint)
    if get_origin(hint) is UnionType:
        return lambda message: convert(getattr(message, name)) if message.HasField(name) else None
    if get_origin(hint) is Sequence:
        return lambda message: tuple(map(convert, getattr(message, name)))
    return lambda message: convert(getattr(message, name))
