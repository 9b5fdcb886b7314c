"""A checksum on each compiled kernel on disk. numba trusts its cache: a damaged file raises, crashes or miscomputes."""

import pickle
from contextlib import suppress
from typing import Any

import numba
from numba.core.serialize import dumps

from moobench.digests import digest_bytes


class _CheckedFiles:
    """Stands before numba's files of one function. Whatever is wrong with them, the kernel is compiled anew."""

    def __init__(self, files: Any) -> None:
        self._files = files
        self.flush = files.flush

    def _label(self, key: Any) -> Any:
        """numba writes its index before the code, so a kill or a race can leave other code under a kernel's name."""
        return key, self._files._source_stamp, numba.__version__

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # damaged pickles raise nearly anything
            checksum, packed = self._files.load(key)
            if checksum == digest_bytes(packed):
                label, code = pickle.loads(packed)
                return code if label == self._label(key) else None
        return None

    def save(self, key: Any, code: Any) -> None:
        packed = dumps((self._label(key), code))
        entry = digest_bytes(packed), packed
        try:
            self._files.save(key, entry)
        except Exception:
            with suppress(OSError):  # a full disk costs only the next command's time
                self._files.flush()  # empties a damaged index
                self._files.save(key, entry)


def check_cache_of(compiled: Any) -> None:
    cache: Any = getattr(compiled, "_cache", None)
    if hasattr(cache, "_cache_file"):  # not without a cache folder, nor under NUMBA_DISABLE_JIT
        cache._cache_file = _CheckedFiles(cache._cache_file)
