"""A problem's function as compiled code, which a compiled loop can call without returning to Python."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moobench.arrays import Floats
from moobench.errors import InputError
from moobench.kernels.compiling import Address, lean, passing_kernel
from moobench.kernels.turns import evaluate_rows, point_address

Point = Callable[[Floats, Floats, Floats, Floats], None]

_OTHER_SIZE = "the problem's function returned another number of objectives or constraints than n_obj or n_constraints"


class Formula:
    """The kernel `point(x, settings, f, g)` fills in the minimised objectives f and the constraints g of x."""

    def __init__(self, point: Point, n_obj: int, n_constraints: int = 0, settings: ArrayLike = ()) -> None:
        self.point, self.n_obj, self.n_constraints = point, n_obj, n_constraints
        self.settings = np.array(settings, float).ravel()

    def address(self) -> Address:
        return point_address(self.point)

    def __call__(self, X: Floats) -> tuple[Floats, Floats]:
        F, G = np.empty((len(X), self.n_obj)), np.empty((len(X), self.n_constraints))
        evaluate_rows(point_address(self.point), self.settings, np.ascontiguousarray(X, float), F, G)
        return F, G

    def objectives(self, X: Floats) -> Floats:
        return self(X)[0]


def users_formula(function: Any, vectorized: bool, signs: Floats, n_constraints: int) -> Formula | None:
    """None unless it is one of numba's, and returns arrays or tuples of numbers."""
    if not (type(function).__module__.startswith("numba.") and hasattr(function, "py_func")):
        return None
    point = _as_point(function, bool(vectorized), n_constraints > 0)
    return Formula(point, len(signs), n_constraints, signs) if point else None


@lean
def _fill(target: Floats, values: Floats) -> None:
    if values.size != len(target):
        raise InputError(_OTHER_SIZE)
    for k, value in enumerate(values.flat):
        target[k] = value


@lru_cache(maxsize=16)
def _as_point(function: Any, vectorized: bool, constrained: bool) -> Point | None:
    axes = (1, -1) if vectorized else (-1,)

    def plain(x: Floats, signs: Floats, f: Floats, _: Floats) -> None:
        _fill(f, np.asarray(function(x.copy().reshape(axes))))
        for k in range(len(f)):
            f[k] *= signs[k]

    def with_constraints(x: Floats, signs: Floats, f: Floats, g: Floats) -> None:
        F, G = function(x.copy().reshape(axes))
        _fill(f, np.asarray(F))
        _fill(g, np.asarray(G))
        for k in range(len(f)):
            f[k] *= signs[k]

    point = passing_kernel(with_constraints if constrained else plain)
    try:
        point_address(point)
    except Exception:  # numba has many ways to say that it cannot; the function is then called from Python
        return None
    may_give_none = any("Optional" in str(own.return_type) for own in function.nopython_signatures)
    return None if may_give_none else point  # None says that a point failed, which only Python can read
