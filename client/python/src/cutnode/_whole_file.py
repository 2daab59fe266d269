import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cutnode._credentials import FilePath
from cutnode._errors import InvalidInputError


@contextmanager
def whole_file(path: FilePath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends well, with its mode."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise InvalidInputError(f"{path} is not a regular file")
    if not target.parent.is_dir():
        raise InvalidInputError(f"{path}: there is no folder {target.parent}")
    draft = target.with_name(f".cutnode-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as file:
            if target.exists():
                old = target.stat()
                if hasattr(os, "fchown"):
                    with suppress(PermissionError):
                        os.fchown(file.fileno(), old.st_uid, old.st_gid)
                draft.chmod(stat.S_IMODE(old.st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
