"""Captured code for the processes that it starts itself, and for numba's cache: both look for files.

Mostly the user's own files serve. They do not if they were edited since, are on another machine, or go by a name that
leads elsewhere. Then stand-ins for all of them are written to the cache folder.
"""

import os
import sys
import tempfile
import tokenize
from collections.abc import Mapping
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path

from moobench.digests import digest
from moobench.formats.saving import write_atomically
from moobench.plugins.user_code import File

_STAND_IN = """\
__file__ = {path!a}
{package}exec(compile({text!a}, __spec__.origin, "exec"))
"""


def _is_on_disk(file: File) -> bool:
    try:
        with tokenize.open(file.path) as stream:
            return stream.read() == file.text
    except (OSError, SyntaxError, UnicodeDecodeError):
        return False


def _is_found(name: str, file: File) -> bool:
    spec = PathFinder.find_spec(name)
    return bool(spec and spec.origin and os.path.realpath(spec.origin) == os.path.realpath(file.path))


def offer_to_children(files: Mapping[str, File]) -> None:
    """A child process inherits the search path."""
    if all(_is_on_disk(file) and ("." in name or _is_found(name, file)) for name, file in files.items()):
        return
    if (folder := str(_written(files))) not in sys.path:
        sys.path.insert(0, folder)


def filename(name: str, files: Mapping[str, File]) -> str:
    """What the module is compiled as."""
    return files[name].path if _is_on_disk(files[name]) else str(_written(files) / _place(name, files[name]))


def _place(name: str, file: File) -> Path:
    base = Path(*name.split("."))
    return base / "__init__.py" if file.path.endswith("__init__.py") else base.with_name(f"{base.name}.py")


@cache
def _root() -> Path:
    from moobench.kernels.compiling import cache_folder

    return cache_folder() or Path(tempfile.mkdtemp(prefix="moobench-"))


def _written(files: Mapping[str, File]) -> Path:
    folder = _root() / f"code-{digest(dict(files))}"
    for name, file in files.items():
        path = folder / _place(name, file)
        package = f"__path__.append({os.path.dirname(file.path)!a})\n" * (path.name == "__init__.py")
        content = _STAND_IN.format(path=file.path, text=file.text, package=package).encode()
        if not path.exists() or path.read_bytes() != content:  # a cache may be damaged
            write_atomically(path, content)
    return folder
