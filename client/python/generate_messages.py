"""Writes the package's stubs from proto/: plain dataclasses, and the wire format's descriptors.

protoc's own Python code would tie the package to the protobuf release that built it, and would
clash with stubs that a program generates for itself.
"""

import inspect
import os
import re
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from google.protobuf.descriptor_pb2 import (
    DescriptorProto,
    EnumDescriptorProto,
    FileDescriptorProto,
    FileDescriptorSet,
)
from google.protobuf.descriptor_pb2 import FieldDescriptorProto as Field

HERE = Path(__file__).resolve().parent
PROTO = HERE / "proto" if (HERE / "proto").is_dir() else HERE.parent.parent / "proto"

# The messages that users see, with all that these hold.
ROOTS = [
    "SearchOptions",
    "SearchResult",
    "ReviewResponse",
    "DescribePositionResponse",
    "ListGamesResponse",
    "Tree",
    "Generator",
]
RENAMED = {
    "DescribePositionResponse": "Description",
    "ListGamesResponse": "Catalog",
    "ReviewResponse": "MoveReview",
}
BUILT_IN = {"Duration": "float", "Window": "tuple[int, int]"}
# Any other message may be absent, and is then None.
ALWAYS_PRESENT = {"MoveScore", "Outcome", "SearchResult", "SearchStats"}
SCALARS = {
    Field.TYPE_BOOL: "bool",
    Field.TYPE_BYTES: "bytes",
    Field.TYPE_DOUBLE: "float",
    Field.TYPE_FLOAT: "float",
    Field.TYPE_STRING: "str",
}

NOTICE = "# Generated from proto/ by generate_messages.py. Do not edit.\n"
PREAMBLE = '''"""The API's messages, as immutable values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypedDict

from cutnode._enum import OpenEnum
'''


class Definition(NamedTuple):
    proto: DescriptorProto | EnumDescriptorProto
    comment: str
    member_comments: list[str]


def compile_protos() -> FileDescriptorSet:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "descriptors")
        flags = ["--include_imports", "--include_source_info", f"--descriptor_set_out={output}"]
        protoc = [sys.executable, "-m", "grpc_tools.protoc", "--proto_path=.", *flags]
        subprocess.run([*protoc, "cutnode/v1/service.proto"], cwd=PROTO, check=True)
        return FileDescriptorSet.FromString(output.read_bytes())


def definitions(file: FileDescriptorProto) -> Iterator[Definition]:
    comments = {tuple(at.path): at.leading_comments for at in file.source_code_info.location}

    def commented(
        proto: DescriptorProto | EnumDescriptorProto, members: int, *path: int
    ) -> Definition:
        # A message's fields and an enum's values are both field 2 of their descriptor.
        return Definition(proto, comments[path], [comments[*path, 2, i] for i in range(members)])

    for index, message in enumerate(file.message_type):
        yield commented(message, len(message.field), file.MESSAGE_TYPE_FIELD_NUMBER, index)
    for index, enum in enumerate(file.enum_type):
        yield commented(enum, len(enum.value), file.ENUM_TYPE_FIELD_NUMBER, index)


def type_name(field: Field) -> str:
    """Empty for a scalar."""
    return field.type_name.rpartition(".")[2]


def declare_field(field: Field, *, as_keyword: bool) -> str:
    name = type_name(field)
    kind = BUILT_IN.get(name, name) or SCALARS.get(field.type, "int")
    if field.label == Field.LABEL_REPEATED:
        kind, default = f"Sequence[{kind}]", "()"
    elif name in ALWAYS_PRESENT:
        default = f"field(default_factory=lambda: {kind}())"
    elif field.type == Field.TYPE_MESSAGE or field.HasField("oneof_index"):
        kind, default = f"{kind} | None", "None"
    else:
        default = f"{kind}(0)" if name else f"{kind}()"
    return f"{field.name}: {kind}" + ("" if as_keyword else f" = {default}")


def docstring(comment: str) -> str:
    text = inspect.cleandoc(comment).replace("\\", "\\\\").replace('"""', r"\"\"\"")
    return '"""' + re.sub(r'(?<!\\)"$', r'\\"', text) + '"""'


def declare_class(definition: Definition) -> str:
    proto = definition.proto
    if isinstance(proto, EnumDescriptorProto):
        head = f"class {proto.name}(OpenEnum):"
        prefix = proto.value[0].name.removesuffix("UNSPECIFIED")
        members = [f"{value.name.removeprefix(prefix)} = {value.number}" for value in proto.value]
    else:
        keywords = proto.name == "SearchOptions"
        head = (
            f"class {proto.name}(TypedDict, total=False):"
            if keywords
            else "@dataclass(frozen=True, kw_only=True, slots=True)\n"
            f"class {RENAMED.get(proto.name, proto.name)}:"
        )
        members = [declare_field(field, as_keyword=keywords) for field in proto.field]
    body = [docstring(definition.comment), ""]
    for member, comment in zip(members, definition.member_comments, strict=True):
        body += [member, docstring(comment)]
    return head + "\n" + textwrap.indent("\n".join(body), "    ") + "\n"


def messages_module(files: FileDescriptorSet) -> str:
    known = {found.proto.name: found for file in files.file for found in definitions(file)}
    names = list(ROOTS)
    for name in names:  # Grows as it is walked.
        if name not in known:
            raise ValueError(f"{name}: maps and nested types have no Python form here")
        if isinstance(proto := known[name].proto, DescriptorProto):
            names += sorted(set(map(type_name, proto.field)) - {"", *names, *BUILT_IN})
    # Enums come first, since defaults name their members.
    names.sort(key=lambda name: isinstance(known[name].proto, DescriptorProto))
    return "\n\n".join([PREAMBLE, *(declare_class(known[name]) for name in names)])


def descriptors_module(files: FileDescriptorSet) -> str:
    for file in files.file:
        file.ClearField("source_code_info")
    return f"FILE_DESCRIPTOR_SET = {files.SerializeToString()!r}\n"


def generate() -> list[str]:
    """Brings the generated modules up to date, and returns their paths from this folder."""
    files = compile_protos()
    modules = {
        "src/cutnode/messages.py": NOTICE + messages_module(files),
        "src/cutnode/_descriptors.py": NOTICE + descriptors_module(files),
    }
    for name, text in modules.items():
        path = HERE / name
        if not path.exists() or path.read_text("utf-8") != text:
            draft = path.with_suffix(f".{os.getpid()}")  # Another process may be importing it.
            draft.write_text(text, "utf-8")
            draft.replace(path)
    return list(modules)


if __name__ == "__main__":
    generate()
