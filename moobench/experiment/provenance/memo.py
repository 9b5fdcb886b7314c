"""What was worked out from a source file, kept on disk: reading a file costs far less than parsing it."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs

from moobench.digests import digest, digest_bytes, digest_code
from moobench.formats.saving import write_atomically


@cache
def _folder() -> Path:
    return Path(platformdirs.user_cache_dir("moobench"), f"sources-{digest_code('experiment/provenance', 'plugins')}")


def remembered(work: Callable[..., Any], source: bytes, *arguments: Any) -> Any:
    """`work(source, *arguments)`, which gives what JSON can hold."""
    path = _folder() / f"{digest(work.__name__, digest_bytes(source), arguments)}.json"
    with suppress(OSError, ValueError):
        return json.loads(path.read_bytes())
    text = json.dumps(work(source, *arguments))
    with suppress(OSError):  # without a cache it is only slower
        write_atomically(path, text.encode())
    return json.loads(text)
