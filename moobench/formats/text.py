"""The one place where a user's text file is decoded."""

import codecs
import re
from pathlib import Path

from moobench.errors import InputError

MEGABYTE = 2**20

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# What word processors and web pages leave behind: odd spaces, invisible marks, the typographic minus.
_TYPOGRAPHY = str.maketrans("\xa0\u2007\u2009\u202f\u3000\u2212", "     -", "\ufeff\u200b\u200e\u200f\u2060\x1a")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limit else file.read(limit + 1)
        if max(len(data), path.stat().st_size) > limit:
            raise InputError(f"{path}: larger than the limit of {limit // MEGABYTE} MB; is it the right file?")
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror}); check the path") from None
    return data


def read_text(path: Path, limit: int, any_code_page: bool = False) -> str:
    """The text with plain spaces and newlines. `any_code_page` suits files where only the numbers matter."""
    data = read_bytes(path, limit)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) / 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = data.decode("cp1252", "replace")
        # Letters in comments cannot change a meaning, and a no-break space is the same byte in most code pages.
        doubtful = [n for n, line in enumerate(text.split("\n"), 1) if re.search(r"[^\0-\x7f\xa0]", line.split("#")[0])]
        if doubtful and not any_code_page and "\0" not in text:
            raise InputError(f"{path}, line {doubtful[0]}: not UTF-8; save the file as UTF-8") from error
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{path}: not a text file; if it is a spreadsheet, export it as CSV")
    return re.sub(r"\r+\n|\r", "\n", text.rstrip("\0")).translate(_TYPOGRAPHY)
