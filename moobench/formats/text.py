"""The one place where a user's text file is decoded."""

import codecs
import locale
import logging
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
_WESTERN = "cp1252"

log = logging.getLogger("moobench")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limit else file.read(limit + 1)
        if max(len(data), path.stat().st_size) > limit:
            raise InputError(f"{path}: larger than the limit of {limit // MEGABYTE} MB; is it the right file?")
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror}); check the path") from None
    return data


def read_text(path: Path, limit: int) -> str:
    return decode(path, read_bytes(path, limit))


def decode(path: Path, data: bytes, aloud: bool = False) -> str:
    """The text with plain spaces and newlines. With `aloud`, a guess at the code page is shown to the user."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) / 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = _in_code_page(path, data, aloud)
    _require_text(path, text)
    return plain_typography(re.sub(r"(?<!\r)\r++\n", "\n", text.rstrip("\0")).replace("\r", "\n"))


def plain_typography(text: str) -> str:
    return text.translate(_TYPOGRAPHY)


def _require_text(path: Path, text: str) -> None:
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{path}: not a text file; if it is a spreadsheet, export it as CSV")


def _in_code_page(path: Path, data: bytes, aloud: bool) -> str:
    """A file does not say which code page it has. Windows writes its own; elsewhere the Western one is likeliest."""
    _require_text(path, data.decode("latin-1"))
    own = locale.getencoding()
    code_page = own if re.fullmatch(r"cp\d{3,4}", own) else _WESTERN
    lines, guessed = [], []
    for number, line in enumerate(data.splitlines(keepends=True), 1):
        try:
            lines.append(line.decode())  # two editors may each have written a part
        except UnicodeDecodeError:
            lines.append(line.decode(code_page, "replace"))
            # Letters in comments cannot change a meaning, and a no-break space is the same byte in most code pages.
            words = re.split(r"[\s,;]", re.split(r"(?:^|\s)#", lines[-1])[0])
            guessed += [(number, word) for word in words if not word.isascii()][:1]
    if guessed and path.suffix.lower() == ".json":  # which is never in a code page, so it is damaged
        raise InputError(f"{path}, line {guessed[0][0]}: not UTF-8; save the file as UTF-8")
    if guessed and aloud:
        number, word = guessed[0]
        log.warning(
            "%s, line %d: not UTF-8, so read in the code page %s, as %r; if that is wrong, save the file as UTF-8",
            *(path, number, code_page, word[:40]),
        )
    return "".join(lines)
