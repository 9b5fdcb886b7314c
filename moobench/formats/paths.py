"""What a path stands for: a file, one of this process's open streams, or more than Windows can name."""

import ntpath
import os
import re
import sys
from pathlib import Path

_STANDARD_STREAMS = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}
_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>\d+)(?:/task/\d+)?)/fd/(?P<number>\d{1,9})")
_MOST_LINKS = 40
_LONGEST_ON_WINDOWS = 247  # MAX_PATH, less what a new folder must leave for a file in it
_EXTENDED = "\\\\?\\"
_DEEPEST_INSIDE = 150  # characters that the files of an experiment add to its folder's path


def descriptor(path: Path) -> tuple[int, int] | None:
    """The process and the number of the open file that `path` leads to, as /dev/stdout does."""
    for _ in range(_MOST_LINKS):
        if path.as_posix() in _STANDARD_STREAMS:
            return os.getpid(), _STANDARD_STREAMS[path.as_posix()]
        # One link at a time: the last would lead past the descriptor, to the file that it has open.
        path = Path(os.path.realpath(path.parent), path.name)
        if match := _DESCRIPTOR.fullmatch(path.as_posix()):
            return int(match["process"] or os.getpid()), int(match["number"])
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def any_length(path: Path, room: int = _DEEPEST_INSIDE) -> Path:
    """The same place, spelt so that Windows accepts it with `room` more characters. A short path stays as it is."""
    if sys.platform != "win32":
        return path
    whole = ntpath.abspath(path)
    if len(whole) + room <= _LONGEST_ON_WINDOWS or whole.startswith((_EXTENDED, "\\\\.\\")):
        return path
    is_on_network = whole.startswith("\\\\")
    return Path(f"{_EXTENDED}UNC{whole[1:]}" if is_on_network else _EXTENDED + whole)
