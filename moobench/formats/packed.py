"""Compressed files and zip archives, known by their first bytes. A size limit holds for what they unpack to."""

import importlib
import io
import re
import zipfile
from collections.abc import Iterable
from pathlib import Path

from moobench.errors import InputError
from moobench.formats.text import MEGABYTE, read_bytes

_MODULES = {rb"\x1f\x8b": "gzip", rb"\xfd7zXZ\0": "lzma", rb"BZh\d1AY&SY": "bz2"}


def require_unpacked_size(path: Path, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(f"{path}: unpacks to more than the limit of {limit // MEGABYTE} MB; save only what is needed")


def read_unpacked(path: Path, limit: int) -> bytes:
    data = read_bytes(path, limit)
    module = next((name for start, name in _MODULES.items() if re.match(start, data)), None)
    if not module:
        return data
    try:
        with importlib.import_module(module).open(io.BytesIO(data)) as file:
            data = file.read(limit + 1)
    except Exception as error:  # each module has kinds of its own
        raise InputError(f"{path}: cannot be unpacked ({error}); copy or compress it again") from None
    require_unpacked_size(path, len(data), limit)
    return data


def zip_members(data: bytes) -> list[zipfile.ZipInfo]:
    """Empty for what is no zip archive, or a damaged one."""
    try:
        return zipfile.ZipFile(io.BytesIO(data)).infolist() if data.startswith(b"PK") else []
    except Exception:  # the zip reader raises many kinds
        return []


def require_small_members(path: Path, members: Iterable[zipfile.ZipInfo], limit: int) -> None:
    """Python stops at a deflated member's declared size, but may unpack far more of one that is packed otherwise."""
    members = list(members)
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(f"{path}: packed in an unusual way; save it again with the program that made it")
    require_unpacked_size(path, sum(member.file_size for member in members), limit)
