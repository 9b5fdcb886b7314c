"""A pymoo problem as one of ours, held to the same checks."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from pymoo.core import variable
from pymoo.core.problem import Problem as TheirProblem
from pymoo.problems import get_problem

from moobench.arrays import Floats
from moobench.core.problem import Problem
from moobench.errors import InputError
from moobench.kernels.lattice import weight_vectors
from moobench.plugins.pymoo import CITATION, all_seeded_by, given, keywords_of, version, with_keywords
from moobench.problems import ProblemEntry
from moobench.tracebacks import user_errors

_EQUALITY_TOLERANCE = 1e-4  # pymoo's own
_OUTPUTS = {"F": "n_obj", "G": "n_ieq_constr", "H": "n_eq_constr"}
_RELAXED = "Its variables are integers or bits, but are searched and stored as real numbers"
_FRACTIONS = f"{_RELAXED}: it is given fractions, so the results may be no valid designs."
_ROUNDED = f"{_RELAXED}; it is given them rounded."


class _NoFront(Exception):
    pass


class _Bridged(Problem):
    def pareto_front(self, n_points: int | None = None) -> Floats | None:
        try:
            return super().pareto_front(n_points)
        except _NoFront:
            return None


def as_problem(theirs: Any) -> Problem:
    variables = getattr(theirs, "vars", None)
    lower, upper = _bounds_of(variables) if variables else (theirs.xl, theirs.xu)
    if lower is None or upper is None:
        raise InputError("the pymoo problem needs bounds; give it xl and xu")
    if theirs.n_var > 0 and not np.size(lower) == np.size(upper) == theirs.n_var:
        raise InputError(f"the pymoo problem has n_var={theirs.n_var}; give xl and xu that many values each")
    constraints = theirs.n_ieq_constr + theirs.n_eq_constr

    def evaluate(X: Floats) -> Any:
        if not len(X):
            F, G, H = (np.empty((0, getattr(theirs, setting))) for setting in _OUTPUTS.values())
        else:
            with _shapes_checked():
                F, G, H = theirs.evaluate(_by_name(X, variables) if variables else X, return_values_of=list(_OUTPUTS))
        return (F, np.hstack([G, np.abs(H) - _EQUALITY_TOLERANCE])) if constraints else F

    problem = _Bridged(evaluate, lower, upper, theirs.n_obj, n_constraints=constraints, front=_known_front(theirs))
    if variables:
        problem.caveat = "" if all(isinstance(one, variable.Real) for one in variables.values()) else _ROUNDED
    elif _is_discrete(theirs.vtype):
        problem.caveat = _FRACTIONS
    return problem


def _is_discrete(vtype: Any) -> bool:
    try:
        return vtype is not None and np.dtype(vtype).kind in "biu"
    except TypeError:
        return False


def _bounds_of(variables: dict[str, Any]) -> Any:
    for name, one in variables.items():
        if not isinstance(one, variable.Real | variable.Integer | variable.Binary):
            raise InputError(f"the variable {name} is a {type(one).__name__}; moobench takes Real, Integer and Binary")
        if not isinstance(one, variable.Binary) and None in (one.lb, one.ub):
            raise InputError(f"the variable {name} has no bounds; give it bounds=(lower, upper)")
    return np.array([(0, 1) if isinstance(one, variable.Binary) else one.bounds for one in variables.values()], float).T


def _by_name(X: Floats, variables: dict[str, Any]) -> Any:
    """As pymoo's own algorithms pass them: an array of dictionaries."""
    columns = [
        column
        if isinstance(one, variable.Real)
        else column.round().astype(bool if isinstance(one, variable.Binary) else int)
        for one, column in zip(variables.values(), X.T)
    ]
    return np.array([dict(zip(variables, row)) for row in zip(*columns)], object)


@contextmanager
def _shapes_checked() -> Iterator[None]:
    """pymoo reshapes whatever a problem returns, which scrambles a transposed F, and makes a missing G infinite."""
    reshape = TheirProblem._format_dict

    def checked(problem: Any, out: dict[str, Any], count: int, wanted: list[str]) -> Any:
        for name, setting in _OUTPUTS.items():
            if name in wanted or name in out:
                _require_shape(out.get(name), name, count, setting, getattr(problem, setting))
        return reshape(problem, out, count, wanted)

    TheirProblem._format_dict = checked
    try:
        yield
    finally:
        TheirProblem._format_dict = reshape


def _require_shape(values: Any, name: str, count: int, setting: str, width: int) -> None:
    if values is None:
        if width:
            raise InputError(f'the pymoo problem has {setting}={width}, but its _evaluate does not set out["{name}"]')
        return
    shape = np.shape(np.column_stack(values) if isinstance(values, list) and values else values)
    if [size for size in shape if size != 1] != [size for size in (count, width) if size != 1] and (
        width or 0 not in shape
    ):
        raise InputError(
            f'the pymoo problem set out["{name}"] to shape {shape} for {count} points, but {setting}={width} needs '
            f"({count}, {width}): a row a point, as np.column_stack gives. If it takes one point, make it an "
            "ElementwiseProblem"
        )


def _known_front(theirs: Any) -> Callable[[int], Any] | None:
    """pymoo downloads some of its fronts. Those count as unknown, since scores must not depend on the network."""
    method = theirs._calc_pareto_front
    if "Remote" in getattr(getattr(method, "__code__", None), "co_names", ()):
        return None

    def front(count: int) -> Any:
        takes = inspect.signature(method).parameters
        options: dict[str, Any] = {}
        if "ref_dirs" in takes:
            options = {"ref_dirs": weight_vectors(theirs.n_obj, count)}
        elif "n_pareto_points" in takes:
            options = {"n_pareto_points": count}
        with all_seeded_by(np.random.default_rng(0)):  # those of WFG are drawn at random
            points = theirs.pareto_front(**options)
        if points is None:
            raise _NoFront
        return points

    return front


def problem_entry(name: str) -> ProblemEntry:
    note = f"code from pymoo {version()}"

    def build(**options: Any) -> Problem:
        settings = given(options)
        first = [settings.pop("difficulty")] if "difficulty" in settings else []  # not all of DAS-CMOP call it that
        with user_errors(f"building pymoo's {name}"):
            problem = as_problem(get_problem(name, *first, **settings))
        for size in ("n_var", "n_obj"):  # pymoo swallows a keyword that it has no use for
            if settings.get(size, getattr(problem, size)) != getattr(problem, size):
                raise InputError(f"{size} is fixed at {getattr(problem, size)} for this problem; remove it", size)
        return problem

    sizes = {"n_var": 24, "n_obj": 3} if name.startswith("wfg") else {}
    try:
        keywords = keywords_of(type(get_problem(name, **sizes)), "Problem")
    except TypeError:  # it has parameters without defaults, whose names pymoo does not tell
        keywords = dict.fromkeys(["n_var", "n_obj", "difficulty"])
    except Exception:
        raise InputError(f"pymoo has no problem '{name}'; use a name that its get_problem takes", "name") from None
    function = with_keywords(build, dict.fromkeys(keywords | sizes))
    return ProblemEntry(function=function, title=f"pymoo's {name}", citation=CITATION, status="external", note=note)
