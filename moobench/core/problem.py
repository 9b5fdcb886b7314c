"""A problem: a function on a box, with its true front where that is known."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moobench.arrays import Floats, Mask
from moobench.core.formula import Formula, users_formula
from moobench.errors import InputError
from moobench.formats.fronts import read_fronts

MAX_VARIABLES = 1_000_000
MAX_OBJECTIVES = 100
CURVE_POINTS, SURFACE_POINTS = 2000, 5000
NO_CONSTRAINTS = np.empty((0, 0))  # stands for G, for any number of points


class Problem:
    """`function(X)` returns F, or (F, G) with `n_constraints`: a row a point, feasible where G <= 0.

    With `vectorized=False` it gets one point at a time. `maximize` marks objectives by true and false, or lists
    their indices from 0. `front` is the true front: an array, a file, or a function of the number of points.

    >>> line = Problem(lambda X: np.column_stack([X[:, 0], 1 - X[:, 0]]), lower=[0], upper=[1], n_obj=2)
    >>> line.evaluate([[0.25]])[0].tolist()
    [[0.25, 0.75]]
    """

    made_as: tuple[str, dict[str, Any]] | None = None  # the arguments of get_problem
    caveat = ""  # what whoever reads its results must know
    front_note = ""  # how the front falls short of the whole true front, if it does

    def __init__(
        self,
        function: Callable[[Floats], Any],
        lower: ArrayLike,
        upper: ArrayLike,
        n_obj: int,
        *,
        n_constraints: int = 0,
        vectorized: bool = True,
        maximize: Sequence[bool] | Sequence[int] | bool = (),
        front: ArrayLike | os.PathLike[str] | Callable[[int], ArrayLike] | None = None,
    ) -> None:
        if not 1 <= n_obj <= MAX_OBJECTIVES or n_constraints < 0:
            raise InputError(f"n_obj should be from 1 to {MAX_OBJECTIVES}, and n_constraints 0 or more")
        self.lower, self.upper = _bounds(lower, upper)
        self.n_var = len(self.lower)
        self.n_obj = int(n_obj)
        self.n_constraints = int(n_constraints)
        self.maximize = maximised(maximize, self.n_obj)
        self.sizes = {"n_var": self.n_var, "n_obj": self.n_obj}
        self._signs = np.where(self.maximize, -1.0, 1.0)
        self._function = function
        self._vectorized = vectorized
        self._front = _beside(function, front) if isinstance(front, str | os.PathLike) else front

    def evaluate(self, X: ArrayLike) -> tuple[Floats, Floats]:
        """The objectives, in their own sign, and the constraints of the rows of X."""
        X = np.array(X, dtype=float, order="C", ndmin=2)
        if X.ndim != 2 or X.shape[1] != self.n_var:
            raise InputError(f"X has shape {X.shape}; this problem needs (points, {self.n_var}), a row a point")
        F, G = self.minimised(X)
        return F * self._signs, G if self.n_constraints else np.empty((len(X), 0))

    def minimised(self, X: Floats) -> tuple[Floats, Floats]:
        """What algorithms see: fresh arrays, with maximised objectives negated."""
        with np.errstate(all="ignore"):  # NaN and infinite values are counted and screened out
            if self._vectorized:
                F, G = self._split(self._function(X.copy()))
            else:
                answers = [self._split(self._or_failure(self._function(x))) for x in X.copy()]
                F, G = ([np.ravel(answer[part]) for answer in answers] for part in (0, 1))
        F = _table(F, len(X), self.n_obj, "objectives", "n_obj") * self._signs
        if not self.n_constraints:
            return F, NO_CONSTRAINTS
        return F, _table(G, len(X), self.n_constraints, "constraints", "n_constraints")

    def formula(self) -> Formula | None:
        """`minimised` as compiled code, if there is such."""
        if getattr(self.minimised, "__func__", None) not in (Problem.minimised, BuiltIn.minimised):
            return None  # something else was put in its place
        if isinstance(self._function, Formula):
            return self._function
        return users_formula(self._function, self._vectorized, self._signs, self.n_constraints)

    def pareto_front(self, n_points: int | None = None) -> Floats | None:
        """The reference front, or None if there is none. A computed front has at most `n_points` rows."""
        if self._front is None:
            return None
        if isinstance(self._front, Path):
            return np.vstack(read_fronts(self._front, self.n_obj, self.maximize))
        if n_points is not None and n_points < 2:
            raise InputError(f"a front needs at least 2 points, not {n_points}")
        usual = CURVE_POINTS if self.n_obj == 2 else SURFACE_POINTS
        front = np.array(self._front(n_points or usual) if callable(self._front) else self._front, float, ndmin=2)
        if front.ndim != 2 or front.shape[1] != self.n_obj or not front.size or not np.isfinite(front).all():
            raise InputError(f"the front has shape {front.shape}; it needs (points, {self.n_obj}) finite numbers")
        return front

    def _or_failure(self, answer: Any) -> Any:
        """None or a lone NaN is how the simulation of one point says that it failed."""
        if answer is not None and not (isinstance(answer, float | np.floating) and np.isnan(answer)):
            return answer
        F = np.full(self.n_obj, np.nan)
        return (F, np.full(self.n_constraints, np.nan)) if self.n_constraints else F

    def _split(self, answer: Any) -> tuple[Any, Any]:
        if not self.n_constraints:
            if isinstance(answer, tuple) and len(answer) == 2 and np.ndim(answer[0]) == 1 + self._vectorized:
                if np.size(answer[1]):
                    raise InputError("the problem's function returned (F, G); give the Problem n_constraints=...")
                return answer
            return answer, ()
        if not isinstance(answer, tuple | list) or len(answer) != 2:
            raise InputError(f"with n_constraints={self.n_constraints} the problem's function must return (F, G)")
        return answer[0], answer[1]


class BuiltIn(Problem):
    """A problem of ours: its function returns fresh, well-shaped arrays, so a call goes unchecked."""

    def __init__(
        self,
        function: Callable[[Floats], Any],
        lower: ArrayLike,
        upper: ArrayLike,
        n_obj: int,
        front: ArrayLike | Callable[[int], ArrayLike],
        n_constraints: int = 0,
        front_note: str = "",
        **sizes: int,
    ) -> None:
        super().__init__(function, lower, upper, n_obj, n_constraints=n_constraints, front=front)
        self.front_note = front_note
        self.sizes |= sizes

    def minimised(self, X: Floats) -> tuple[Floats, Floats]:
        return self._function(X) if isinstance(self._function, Formula) else (self._function(X), NO_CONSTRAINTS)


def compiled(
    formula: Formula, lower: ArrayLike, upper: ArrayLike, front: ArrayLike | Callable[[int], ArrayLike],
    front_note: str = "", **sizes: int,
) -> Problem:  # fmt: skip
    """A problem of ours that compiled loops can call."""
    return BuiltIn(formula, lower, upper, formula.n_obj, front, formula.n_constraints, front_note, **sizes)


def columns(*values: Floats) -> Floats:
    """The values side by side."""
    return np.array(values).T.copy()


def _bounds(lower: ArrayLike, upper: ArrayLike) -> tuple[Floats, Floats]:
    try:
        low, high = (np.array(side, float, ndmin=1) for side in np.broadcast_arrays(lower, upper))
    except (ValueError, TypeError):
        raise InputError("lower and upper should be lists of numbers of the same length") from None
    if low.ndim != 1 or not 1 <= len(low) <= MAX_VARIABLES:
        raise InputError(f"lower and upper should each be a flat list of 1 to {MAX_VARIABLES:,} numbers")
    if len(wrong := np.flatnonzero(~(np.isfinite(low) & np.isfinite(high) & (low <= high)))):
        at = wrong[0]
        raise InputError(f"variable {at} has the bounds [{low[at]}, {high[at]}]; they should be finite and in order")
    return low, high


def maximised(maximize: Any, n_obj: int) -> Mask:
    marks = np.array(maximize)
    if marks.dtype == bool and marks.shape in ((), (n_obj,)):
        return np.broadcast_to(marks, n_obj).copy()
    indices = marks.ravel().tolist()
    could_be_marks = len(indices) == n_obj > 1 and set(indices) <= {0, 1}
    if marks.dtype == bool or could_be_marks or not set(indices) <= set(range(n_obj)):
        example = [True] + [False] * (n_obj - 1)
        raise InputError(f"maximize={maximize!r} is unclear; write True or False for each objective, as in {example}")
    return np.isin(np.arange(n_obj), indices)


def _table(values: Any, rows: int, width: int, what: str, setting: str) -> Floats:
    if isinstance(values, tuple):  # `return f1, f2`
        values = np.transpose(values) if len({np.shape(value) for value in values}) == 1 else None
    try:
        table = np.array(values, dtype=float, order="C")
    except (ValueError, TypeError):
        table = np.empty(())
    if table.shape == (rows, width) or (width == 1 and table.shape == (rows,)):
        return table.reshape(rows, width)
    raise InputError(
        f"the problem's function returned {what} of shape {table.shape} for {rows} points, but {setting}={width} "
        f"needs ({rows}, {width}): a row a point, as np.column_stack gives. If it takes one point, say vectorized=False"
    )


def _beside(function: Any, path: str | os.PathLike[str]) -> Path:
    """A relative path is looked for beside the file that defines the function, then in the working folder."""
    code = getattr(getattr(function, "func", function), "__code__", None)
    neighbour = Path(code.co_filename).parent / path if code else Path(path)
    return neighbour if neighbour.exists() else Path(path)
