"""An archive without a size limit."""

import numpy as np

from moobench.core.population import Population, arrays_of, unchecked
from moobench.errors import InputError
from moobench.kernels import leaf_archive

_BATCH = 4096  # points offered together; each needs room for a leaf of its own


class Archive:
    """Every distinct non-dominated point that was ever added. Feasible points oust infeasible ones.

    >>> archive = Archive(Population([[0], [1]], [[1, 3], [3, 3]], [0, 0]))
    >>> archive.add(Population([[2]], [[2, 1]], [0]))
    >>> archive.members.F.tolist()
    [[1.0, 3.0], [2.0, 1.0]]
    """

    def __init__(self, first: Population) -> None:
        X, F, _ = arrays_of(first)
        n_var, n_obj = X.shape[1], F.shape[1]
        self._size = self._leaves = 0
        self._points = [np.empty((0, n_var)), np.empty((0, n_obj)), np.empty(0), np.empty(0, np.int64)]
        self._members = np.empty((0, leaf_archive.LEAF_SIZE), np.int64)
        self._fill = np.empty(0, np.int64)
        self._boxes = np.empty((2, n_obj, 0))
        self.add(first)

    def add(self, newcomers: Population) -> None:
        """Keep those that no member dominates or equals, and drop the members that they dominate."""
        X, F, violation = arrays_of(newcomers)
        if X.shape[1:] != self._points[0].shape[1:] or F.shape[1] != self._boxes.shape[1]:
            raise InputError("the newcomers and the archive differ in their numbers of variables or objectives")
        if len(F) > _BATCH:
            for start in range(0, len(F), _BATCH):
                self.add(newcomers[start : start + _BATCH])
            return
        self._make_room(len(F))
        own_X, own_F, own_violation, home = self._points
        self._size, self._leaves = leaf_archive.offer(
            own_X, own_F, own_violation, home, self._members, self._fill, self._boxes,
            self._size, self._leaves, X, F, violation,
        )  # fmt: skip

    @property
    def members(self) -> Population:
        """A view, which the next `add` overwrites. To keep it or to edit it, take the copy `members[:]`."""
        X, F, violation, _ = self._points
        return unchecked(X[: self._size], F[: self._size], violation[: self._size])

    def _make_room(self, count: int) -> None:
        if (rows := self._size + count) > len(self._points[0]):
            self._points = [_lengthened(array, 2 * rows, 0) for array in self._points]
        if (leaves := self._leaves + count + 1) > len(self._fill):
            self._members = _lengthened(self._members, 2 * leaves, 0)
            self._fill = _lengthened(self._fill, 2 * leaves, 0)
            self._boxes = _lengthened(self._boxes, 2 * leaves, 2)


def _lengthened(array: np.ndarray, length: int, axis: int) -> np.ndarray:
    longer = np.empty((*array.shape[:axis], length, *array.shape[axis + 1 :]), array.dtype)
    longer[tuple(map(slice, array.shape))] = array
    return longer
