"""Writing files whole or not at all, and the version that every stored format carries."""

import json
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from moobench.errors import InputError
from moobench.formats.paths import any_length, descriptor
from moobench.formats.text import MEGABYTE, read_text

PARTIAL = ".partial"
_PAUSES = [0.01 * 2**attempt for attempt in range(9)]  # five seconds in all


class NewerFormat(InputError):
    """A later release wrote the file. It is never overwritten."""


def patiently(action: Callable[..., object], *arguments: Any) -> None:
    """Rename or delete. Windows refuses both while a reader, such as a virus scanner, has the file open."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            action(*arguments)
            return
        time.sleep(pause)
    action(*arguments)


def write_atomically(path: Path, data: bytes, sync: bool = False) -> None:
    """Replace a file, or add to a stream. `sync` is for files that cannot be made again; it waits for the disk."""
    try:
        if stream := _as_stream(path):
            with stream:
                stream.write(data)
        else:
            _replace(Path(os.path.realpath(path)) if path.is_symlink() else path, data, sync)
    except OSError as error:
        error.filename, error.filename2 = str(path), None
        raise


def _as_stream(path: Path) -> BinaryIO | None:
    """Open a device, a pipe or a log, where others write too. None for an ordinary file."""
    process, number = descriptor(path) or (None, -1)
    if process == os.getpid():
        for printed in filter(None, (sys.stdout, sys.stderr)):
            printed.flush()
        return open(number, "wb", closefd=False)  # opened anew, it would not share its position with the shell
    if path.is_block_device():
        raise InputError(f"{path}: is a disk, which writing would damage; name a file")
    is_job_summary = path == Path(os.environ.get("GITHUB_STEP_SUMMARY", ""))
    if process or is_job_summary or (path.exists() and not path.is_file()):
        return path.open("ab")
    return None


def _replace(path: Path, data: bytes, sync: bool) -> None:
    # The name is short, to fit where the file's does, and random, since machines that share a disk share process ids.
    name = f".{os.urandom(6).hex()}{PARTIAL}"
    path = any_length(path, room=len(name))
    partial = path.with_name(name)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            file.write(data)
            if sync:
                file.flush()
                os.fsync(file.fileno())
        patiently(partial.replace, path)
    except BaseException:
        with suppress(OSError):
            partial.unlink()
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
