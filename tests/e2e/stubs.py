"""Importing this module generates the API's Python stubs, so that `cutnode.v1` can be imported.

That lies in the package of client/python, so the package's own generated modules are made too.
"""

import sys
import tempfile
from importlib.resources import files
from pathlib import Path

from grpc_tools import protoc

import generate_messages

_PROTO = Path(__file__).resolve().parents[2] / "proto"
_folder = tempfile.TemporaryDirectory(prefix="cutnode-stubs-")

_arguments = [
    "protoc",
    f"--proto_path={_PROTO}",
    f"--proto_path={files('grpc_tools') / '_proto'}",
    f"--python_out={_folder.name}",
    f"--grpc_python_out={_folder.name}",
    *map(str, sorted(_PROTO.rglob("*.proto"))),
]
if protoc.main(_arguments) != 0:
    raise ImportError(f"protoc failed on {_PROTO}")
sys.path.insert(0, _folder.name)
generate_messages.generate()
