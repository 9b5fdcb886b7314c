"""Short fingerprints of settings, data and code. Stored folders are named by them: never change the recipe."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any


def digest_bytes(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def digest(*values: Any) -> str:
    return digest_bytes(json.dumps(values, sort_keys=True).encode())


@cache
def digest_code(*folders: str) -> str:
    """A fingerprint of the code and data in folders of this package, for caches that a change must drop."""
    root = Path(__file__).parent
    files = sorted(
        path for folder in folders for ending in ("py", "csv") for path in (root / folder).rglob(f"*.{ending}")
    )
    return digest_bytes(b"".join(path.read_bytes() for path in files))
