"""Certificates, keys and tokens, read as the command line reads them."""

import codecs
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from cutnode._errors import InvalidInputError

FilePath: TypeAlias = str | os.PathLike[str]

_MAX_FILE_BYTES = 4 << 20
_INVISIBLE = re.compile("[\0\x1a\u200b\ufeff]")


@dataclass(frozen=True, kw_only=True, slots=True)
class Tls:
    """How to use TLS. Each of `ca`, `cert` and `key` is a PEM file's path, or its bytes."""

    ca: FilePath | bytes | None = None
    """The authorities to trust, in place of the public ones that gRPC knows."""
    cert: FilePath | bytes | None = None
    """This client's certificate, for mutual TLS."""
    key: FilePath | bytes | None = field(default=None, repr=False)
    """That certificate's key, unencrypted."""
    server_name: str | None = None
    """The name in the server's certificate, if it is not the host in the address."""


def read_tls(tls: Tls) -> tuple[bytes | None, bytes | None, bytes | None]:
    """The authorities, the key and the certificate."""
    if (tls.cert is None) != (tls.key is None):
        raise InvalidInputError("Tls: cert and key must be given together")
    return (
        _read_pem("Tls.ca", tls.ca, "CERTIFICATE"),
        _read_pem("Tls.key", tls.key, "PRIVATE KEY"),
        _read_pem("Tls.cert", tls.cert, "CERTIFICATE"),
    )


def read_token(token: str | None, file: FilePath | None) -> str:
    """Empty if there is none. No error quotes it."""
    if file is not None:
        if token is not None:
            raise InvalidInputError("give token or token_file, not both")
        if not (lines := _filled_lines("token_file", file)):
            raise InvalidInputError(f"token_file: {file} holds no token")
        token = re.sub(r"\s+#.*", "", lines[0])
    # As the server does, allow the quotes that `echo` keeps on Windows, and the scheme's name.
    token = re.sub(r"""^(["'])(.+)\1$""", r"\2", (token or "").strip())
    token = re.sub(r"(?i)^bearer\s+", "", token)
    if not re.fullmatch("[!-~]*", token):
        raise InvalidInputError("the token must be one word of printable ASCII")
    return token


def _read_pem(setting: str, source: FilePath | bytes | None, kind: str) -> bytes | None:
    if source is None:
        return None
    if isinstance(source, str) and "-----" in source:  # An error must not quote a key as a path.
        raise InvalidInputError(f"{setting}: a str is a path; give PEM text as bytes")
    pem = "".join(f"{line}\n" for line in _filled_lines(setting, source))
    if f"{kind}-----" not in pem:
        raise InvalidInputError(f"{setting} holds no {kind.lower()} in PEM format")
    if kind == "PRIVATE KEY" and "ENCRYPTED" in pem:
        raise InvalidInputError(f"{setting} is encrypted; give a key that needs no passphrase")
    return pem.encode()


def _filled_lines(setting: str, source: FilePath | bytes) -> list[str]:
    """The lines that are neither blank nor comments, without the spaces around them."""
    if not isinstance(source, bytes):
        try:
            with Path(source).open("rb") as file:
                source = file.read(_MAX_FILE_BYTES + 1)
        except OSError as error:
            raise InvalidInputError(f"{setting}: {error}") from error
    if len(source) > _MAX_FILE_BYTES:
        raise InvalidInputError(f"{setting} is larger than 4 MiB")
    text = _INVISIBLE.sub("", source.decode(_encoding(source), errors="replace"))
    return [line for line in map(str.strip, text.splitlines()) if line and line[0] != "#"]


def _encoding(data: bytes) -> str:
    """UTF-16 and UTF-32 with no mark pass as UTF-8, since their ASCII differs only by NULs."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    return "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8"
