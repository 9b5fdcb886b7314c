"""The numeric matrices of a .mat file. scipy can crash on a damaged tag, so it gets only checked ones."""

import io
import itertools
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from moobench.errors import InputError
from moobench.formats.fronts.reading import MAX_BYTES
from moobench.formats.packed import require_unpacked_size

_HEADER, _TAG = 128, 8  # bytes
_MATRIX, _COMPRESSED = 14, 15
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_NUMERIC_CLASSES = range(6, 16)
_CLASS_BITS, _COMPLEX_BIT = 0xFF, 0x800
_PARTS = 4  # of a real matrix: flags, shape, name and values
_PLATEMO = (
    "holds MATLAB objects, as PlatEMO's result files do, and only MATLAB can read those. In MATLAB, with PlatEMO on "
    "the path, load it and run: F = result{end,2}.objs; save('front.mat', 'F', '-v7')"
)


def read_matrices(path: Path, data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if data.startswith(b"MATLAB 7.3"):
        raise InputError(f"{path}: is in MATLAB's HDF5 format; save it again with save('front.mat', 'F', '-v7')")
    is_version_4 = 0 in data[:4]  # which has no header, no tags and no compression
    content = loadmat(io.BytesIO(data if is_version_4 else data[:_HEADER] + b"".join(_real_matrices(path, data))))
    matrices = {name: value for name, value in content.items() if not name.startswith("__")}
    if not matrices:
        raise InputError(f"{path}: has no numeric matrix. It {_PLATEMO}")
    return matrices


def _real_matrices(path: Path, data: bytes) -> Iterator[bytes]:
    """Each as an uncompressed element."""
    order, unpacked = "<" if data[_HEADER - 2 : _HEADER] == b"IM" else ">", 0
    for kind, body in _elements(data[_HEADER:], order):
        if kind == _COMPRESSED:
            stream = zlib.decompressobj()
            element = stream.decompress(body, MAX_BYTES + 1)
            require_unpacked_size(path, unpacked := unpacked + len(element), MAX_BYTES)
            if not stream.eof:
                raise ValueError("a variable is cut short")
            kind, body = struct.unpack_from(f"{order}I", element)[0], element[_TAG:]
        if kind != _MATRIX:
            raise ValueError("it is no series of variables")
        flags = struct.unpack_from(f"{order}I", body, _TAG)[0] if body else 0
        if flags & _CLASS_BITS in _NUMERIC_CLASSES and not flags & _COMPLEX_BIT:
            parts = list(itertools.islice(_elements(body, order), _PARTS))
            if len(parts) < _PARTS or len(parts[0][1]) != _TAG or parts[-1][0] not in _NUMBER_TYPES:
                raise ValueError("a matrix has a wrong tag")
            yield struct.pack(f"{order}II", _MATRIX, len(body)) + body


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        small_size, small_kind = divmod(kind, 2**16)  # up to four bytes stand in the tag itself
        if small_size:
            yield small_kind, data[at + _TAG // 2 : at + _TAG][:small_size]
            at += _TAG
            continue
        if at + _TAG + size > len(data):
            raise ValueError("it is cut short")
        yield kind, data[at + _TAG : at + _TAG + size]
        at += _TAG + size + (0 if kind == _COMPRESSED else -size % _TAG)
