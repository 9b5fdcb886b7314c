"""Commands that a user can paste."""

import os
import re
import shlex
import sys

_PLAIN_ON_WINDOWS = re.compile(r"[\w.:\\/-]+")


def quoted(path: str | os.PathLike[str]) -> str:
    """The path as one argument in this system's shell."""
    text = os.fspath(path)
    if text.startswith("-"):  # or it would be read as an option
        text = os.path.join(os.curdir, text)
    if sys.platform != "win32":
        return shlex.quote(text)
    if _PLAIN_ON_WINDOWS.fullmatch(text):
        return text
    # cmd.exe knows only double quotes, and a backslash before the last one would escape it.
    return '"' + re.sub(r"(\\+)$", r"\1\1", text) + '"'
