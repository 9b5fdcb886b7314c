"""Where things lie in an experiment's folder, and who may write there."""

import io
import os
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from moobench.arrays import Floats
from moobench.errors import InputError
from moobench.formats.saving import PARTIAL, write_atomically


def run_folder(folder: Path, key: str) -> Path:
    return folder / "runs" / Path(key).name


def run_name(seed: int) -> str:
    return f"seed-{seed}.npz"


def failure_name(seed: int) -> str:
    return f"seed-{seed}.failed"


def reference_path(folder: Path, name: str) -> Path:
    return folder / "references" / Path(name).name


def write_reference(folder: Path, name: str, front: Floats) -> None:
    stream = io.BytesIO()
    np.save(stream, front)
    write_atomically(reference_path(folder, name), stream.getvalue())


def read_reference(folder: Path, name: str) -> Floats:
    path = reference_path(folder, name)
    try:
        return np.load(path, allow_pickle=False)
    except (OSError, ValueError, EOFError):
        raise InputError(f"{path}: missing or damaged; `moobench run` writes it anew and keeps the runs") from None


def names_in(folder: Path) -> set[str]:
    try:
        return set(os.listdir(folder))
    except FileNotFoundError:
        return set()


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


@contextmanager
def claim(folder: Path) -> Iterator[None]:
    """Be the only command that writes here. The system frees the lock when its holder dies."""
    from filelock import FileLock, Timeout

    for other in names_in(folder.parent):
        if _folded(other) == _folded(folder.name) and other != folder.name:
            raise InputError(f"{folder}: differs from {other} only in case, which some disks ignore; use another name")
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / ".lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(f"{folder}: another moobench command is writing here; wait for it, or use --out") from None
    try:
        for parent, _, names in os.walk(folder):
            for name in names:
                if name.startswith(".") and name.endswith(PARTIAL):  # left by a command that was killed
                    Path(parent, name).unlink(missing_ok=True)
        yield
    finally:
        lock.release()
