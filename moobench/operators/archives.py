"""Archives of non-dominated points."""

import numpy as np

from moobench.core.population import Population
from moobench.kernels import leaf_archive
from moobench.kernels.crowding import thin
from moobench.kernels.crowding_archive import offer_in_turn


def pruned_in_turn(archive: Population, newcomers: Population, capacity: int) -> Population:
    """Offer the newcomers one at a time, dropping the most crowded member whenever the archive is over capacity."""
    pool = archive + newcomers
    return pool[offer_in_turn(pool.F, pool.violation, len(archive), capacity)]


def pruned_at_once(pool: Population, capacity: int) -> Population:
    """The pool's distinct non-dominated points, less the most crowded, which are dropped one at a time."""
    front = pool.front()
    return front[thin(front.F, capacity)] if len(front) > capacity else front


class UnboundedArchive:
    """Every distinct non-dominated point that was ever added."""

    def __init__(self, first: Population) -> None:
        n_obj = first.F.shape[1]
        self._size = self._leaves = 0
        self._points = [np.empty((0, first.X.shape[1])), np.empty((0, n_obj)), np.empty(0), np.empty(0, np.int64)]
        self._members = np.empty((0, leaf_archive.LEAF_SIZE), np.int64)
        self._fill = np.empty(0, np.int64)
        self._boxes = np.empty((2, n_obj, 0))
        self.add(first)

    def add(self, new: Population) -> None:
        if (rows := self._size + len(new)) > len(self._points[0]):
            self._points = [_lengthened(array, 2 * rows, 0) for array in self._points]
        if (leaves := self._leaves + len(new) + 1) > len(self._fill):
            self._members = _lengthened(self._members, 2 * leaves, 0)
            self._fill = _lengthened(self._fill, 2 * leaves, 0)
            self._boxes = _lengthened(self._boxes, 2 * leaves, 2)
        X, F, violation, home = self._points
        self._size, self._leaves = leaf_archive.offer(
            X, F, violation, home, self._members, self._fill, self._boxes,
            self._size, self._leaves, new.X, new.F, new.violation,
        )  # fmt: skip

    @property
    def members(self) -> Population:
        """A view, which the next `add` overwrites."""
        X, F, violation, _ = self._points
        return Population(X[: self._size], F[: self._size], violation[: self._size])


def _lengthened(array: np.ndarray, length: int, axis: int) -> np.ndarray:
    longer = np.empty((*array.shape[:axis], length, *array.shape[axis + 1 :]), array.dtype)
    longer[tuple(map(slice, array.shape))] = array
    return longer
