"""Who may write in an experiment's folder."""

import os
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from moobench.errors import InputError
from moobench.formats.saving import PARTIAL
from moobench.store.folder import names_in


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
