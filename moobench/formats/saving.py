"""Writing files whole or not at all, and the version that every stored format carries."""

import json
import os
from pathlib import Path
from typing import Any

from moobench.errors import InputError
from moobench.formats.text import MEGABYTE, read_text

PARTIAL = ".partial"


class NewerFormat(InputError):
    """A later release wrote the file. It is never overwritten."""


def write_atomically(path: Path, data: bytes, sync: bool = False) -> None:
    """`sync` is for files that cannot be made again; it waits for the disk."""
    if path.exists() and not path.is_file():  # such as /dev/stdout, which must not be replaced
        path.write_bytes(data)
        return
    path = path.resolve() if path.is_symlink() else path
    partial = path.with_name(f".{path.name[:100]}.{os.getpid()}{PARTIAL}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            file.write(data)
            if sync:
                file.flush()
                os.fsync(file.fileno())
        partial.replace(path)
    except BaseException as error:
        if partial.exists():
            partial.unlink()
        if isinstance(error, OSError):
            error.filename, error.filename2 = str(path), None
        raise


def require_format(content: Any, newest: int, path: Path) -> None:
    version = content.get("format") if isinstance(content, dict) else None
    if not isinstance(version, int) or version < 1:
        raise InputError(f"{path}: not written by moobench (it has no format number)")
    if version > newest:
        raise NewerFormat(f"{path}: has format {version}, and this moobench reads up to {newest}; upgrade moobench")


def read_versioned(path: Path, newest: int, cure: str) -> dict[str, Any]:
    try:
        content = json.loads(read_text(path, 500 * MEGABYTE))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: damaged, or not written by moobench; {cure}") from None
    require_format(content, newest, path)
    return content
