"""What the problem returned for each point, kept out of the algorithm's reach.

Any evaluated point may come back as part of the answer, so none can be forgotten. But a hash stands for its
variables, and full pages of receipts go to a temporary file: memory does not grow with the budget.
"""

import tempfile
from collections.abc import Iterator
from functools import lru_cache
from typing import IO, NamedTuple

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.receipts import (
    HASH,
    NOT_FOUND,
    OBJECTIVES,
    VIOLATION,
    first_matches,
    screen_and_write,
    write_receipts,
)

PAGE_WORDS = 2**19  # 4 MB


class Lookup(NamedTuple):
    """For each point asked about. One that was never evaluated has the number NOT_FOUND, and is invalid."""

    number: Indices  # of its evaluation, from 0
    F: Floats
    violation: Floats


@lru_cache(maxsize=4)
def _hash_factors(n_var: int) -> Indices:
    return np.random.default_rng(0).integers(2**64, size=n_var, dtype=np.uint64) | np.uint64(1)


class Receipts:
    def __init__(self, n_var: int, n_obj: int, expected: int) -> None:
        self._factors, self._width = _hash_factors(n_var), OBJECTIVES + n_obj
        self._page_rows = PAGE_WORDS // self._width
        self._page = np.empty((min(2 * expected, self._page_rows), self._width), np.uint64)
        self._filled = 0
        self._file: IO[bytes] | None = None

    def enter(self, X: Floats, F: Floats, G: Floats, violation: Floats) -> int:
        """Screen an evaluation, filling in `violation`, and keep its receipts. Counts the invalid points."""
        count = len(X)
        if self._filled + count > len(self._page):
            self._make_room(count)
        start = self._filled
        self._filled = start + count
        return screen_and_write(X, F, G, violation, self._factors, self._page, start)

    def claimed(self, X: Floats, F: Floats, violation: Floats) -> Indices:
        """The receipts that these points would have, if the values that they carry were true."""
        claims = np.empty((len(X), self._width), np.uint64)
        write_receipts(X, F, violation, self._factors, claims, 0)
        return claims

    def look_up(self, claims: Indices) -> Lookup:
        """A claim stands if the problem returned just that. Otherwise the point's first evaluation counts."""
        number, true = np.full(len(claims), NOT_FOUND), np.full(claims.shape, np.inf)
        for columns in (self._width, HASH + 1):
            start = 0
            for page in self._pages():
                if not len(wanted := (number == NOT_FOUND).nonzero()[0]):
                    break
                rows = first_matches(page, claims[wanted], columns)
                wanted, rows = wanted[rows != NOT_FOUND], rows[rows != NOT_FOUND]
                number[wanted], true[wanted] = start + rows, page[rows].view(float)
                start += len(page)
        return Lookup(number, true[:, OBJECTIVES:].copy(), true[:, VIOLATION].copy())

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _make_room(self, rows: int) -> None:
        if self._filled + rows > self._page_rows:
            self._file_page()
        if self._filled + rows > len(self._page):
            page = np.empty((max(rows, self._page_rows), self._width), np.uint64)
            page[: self._filled] = self._page[: self._filled]
            self._page = page

    def _file_page(self) -> None:
        try:
            self._file = self._file or tempfile.TemporaryFile(prefix="moobench-")  # noqa: SIM115
            self._file.write(self._page[: self._filled].tobytes())
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"cannot keep the run's evaluations in the temporary folder ({error.strerror}); it needs "
                f"{8 * self._width} bytes for each, so free some space there or set TMPDIR to another folder"
            ) from None
        self._filled = 0

    def _pages(self) -> Iterator[Indices]:
        if self._file:
            self._file.seek(0)
            page = np.empty((self._page_rows, self._width), np.uint64)
            while size := self._file.readinto(page.data):  # type: ignore[attr-defined]
                yield page[: size // page[0].nbytes]
        yield self._page[: self._filled]
