"""pymoo's algorithms and problems as entries, under our count of evaluations and our seeds."""

import copy
import importlib
import inspect
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

import numpy as np

from moobench.algorithms.entry import Algorithm, Answers
from moobench.core.population import Population
from moobench.core.run import Run
from moobench.errors import InputError, plain, unknown
from moobench.kernels.lattice import weight_vectors
from moobench.problems import Problem, ProblemEntry

_ALGORITHMS = {
    "nsga2": "moo.nsga2.NSGA2",
    "nsga3": "moo.nsga3.NSGA3",
    "unsga3": "moo.unsga3.UNSGA3",
    "moead": "moo.moead.MOEAD",
    "spea2": "moo.spea2.SPEA2",
    "sms_emoa": "moo.sms.SMSEMOA",
    "agemoea": "moo.age.AGEMOEA",
    "agemoea2": "moo.age2.AGEMOEA2",
    "rvea": "moo.rvea.RVEA",
    "ctaea": "moo.ctaea.CTAEA",
    "cmopso": "moo.cmopso.CMOPSO",
    "mopso_cd": "moo.mopso_cd.MOPSO_CD",
    "ga": "soo.nonconvex.ga.GA",
    "de": "soo.nonconvex.de.DE",
    "pso": "soo.nonconvex.pso.PSO",
}
_ALIASES = {"nsgaii": "nsga2", "nsgaiii": "nsga3", "sms": "sms_emoa"}
_SIZED_BY_DIRECTIONS = ("MOEAD", "CTAEA")
_EQUALITY_TOLERANCE = 1e-4  # pymoo's own
_CITATION = "J. Blank and K. Deb, IEEE Access 8, 2020"


def version() -> str:
    try:
        return importlib.import_module("pymoo").__version__
    except ImportError:
        raise InputError("pymoo is not installed; pip install 'moobench[pymoo]'", "name") from None


def algorithm_name(spelling: str) -> str:
    name = ({plain(name): name for name in _ALGORITHMS} | _ALIASES).get(plain(spelling))
    if name is None:
        raise InputError(unknown("pymoo algorithm", spelling, _ALGORITHMS), "name")
    return name


def is_pymoo(thing: Any, base: str) -> bool:
    """Whether it is a pymoo Problem or Algorithm, or a class of them, without importing pymoo to find out."""
    ancestors = (thing if inspect.isclass(thing) else type(thing)).__mro__
    return any(cls.__name__ == base and cls.__module__.startswith("pymoo.") for cls in ancestors)


def _keywords(cls: type, stop: str) -> dict[str, Any]:
    """Plain keywords of a class and its ancestors. pymoo itself swallows a misspelt one."""
    found: dict[str, Any] = {}
    for ancestor in cls.__mro__:
        if ancestor.__name__ == stop:
            break
        for name, parameter in inspect.signature(vars(ancestor).get("__init__", lambda: None)).parameters.items():
            if isinstance(parameter.default, bool | int | float | str | None):
                found.setdefault(name, parameter.default)
    return found


def _with_keywords(function: Callable[..., Any], names: Any) -> Callable[..., Any]:
    """Spell out **options in the signature; one that is left at None is not passed on."""
    own = [p for p in inspect.signature(function).parameters.values() if p.kind != p.VAR_KEYWORD]
    extra = [name for name in names if name not in [p.name for p in own]]
    keywords = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in extra]
    function.__signature__ = inspect.Signature(own + keywords)  # type: ignore[attr-defined]
    return function


def _given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def as_problem(theirs: Any) -> Problem:
    if theirs.xl is None or theirs.xu is None or isinstance(theirs.xl, dict):
        raise InputError("the pymoo problem needs real variables with bounds xl and xu")
    constraints = theirs.n_ieq_constr + theirs.n_eq_constr

    def evaluate(X: Any) -> Any:
        F, G, H = theirs.evaluate(X, return_values_of=["F", "G", "H"])
        return (F, np.hstack([G, np.abs(H) - _EQUALITY_TOLERANCE])) if constraints else F

    front = _known_front(theirs)
    return Problem(evaluate, theirs.xl, theirs.xu, theirs.n_obj, n_constraints=constraints, front=front)


def _known_front(theirs: Any) -> Callable[[int], Any] | None:
    """pymoo downloads some of its fronts. Those count as unknown, since scores must not depend on the network."""
    method = type(theirs)._calc_pareto_front
    names = getattr(method, "__code__", None) and method.__code__.co_names
    if method.__qualname__.startswith("Problem.") or "Remote" in (names or ()):
        return None

    def front(count: int) -> Any:
        takes = inspect.signature(method).parameters
        if "ref_dirs" in takes:
            return theirs.pareto_front(weight_vectors(theirs.n_obj, count))
        return theirs.pareto_front(**({"n_pareto_points": count} if "n_pareto_points" in takes else {}))

    return front


def problem_entry(name: str) -> ProblemEntry:
    note = f"code from pymoo {version()}"
    from pymoo.problems import get_problem

    def build(**options: Any) -> Problem:
        return as_problem(get_problem(name, **_given(options)))

    sizes = {"n_var": 24, "n_obj": 3} if name.startswith("wfg") else {}
    try:
        keywords = _keywords(type(get_problem(name, **sizes)), "Problem")
    except TypeError:  # it has parameters without defaults, whose names pymoo does not tell
        keywords = dict.fromkeys(["n_var", "n_obj", "difficulty"])
    except Exception:
        raise InputError(f"pymoo has no problem '{name}'; use a name that its get_problem takes", "name") from None
    function = _with_keywords(build, keywords | sizes)
    return ProblemEntry(function=function, title=f"pymoo's {name}", citation=_CITATION, status="external", note=note)


def algorithm_entry(name: str) -> Algorithm:
    note = f"code from pymoo {version()}, with its default operators"
    module, class_name = _ALGORITHMS[name].rsplit(".", 1)
    with redirect_stdout(io.StringIO()):
        cls = getattr(importlib.import_module(f"pymoo.algorithms.{module}"), class_name)

    def search(run: Run, rng: np.random.Generator, pop_size: int = 100, **options: Any) -> Answers:
        settings = _given(options)
        if "ref_dirs" in inspect.signature(cls).parameters:
            settings["ref_dirs"] = weight_vectors(run.n_obj, pop_size)
        if class_name not in _SIZED_BY_DIRECTIONS:
            settings["pop_size"] = pop_size
        # Default operators are shared between instances, and SPEA2's remembers the last run.
        yield from drive(copy.deepcopy(cls(**settings)), run, rng, pop_size)

    return Algorithm(
        function=_with_keywords(search, _keywords(cls, "Algorithm").keys() - {"ref_dirs"}),
        title=f"pymoo's {class_name}",
        citation=_CITATION,
        status="external",
        note=note,
        objectives=(1, 1) if module.startswith("soo") else (2, None),
    )


@contextmanager
def _all_seeded_by(rng: np.random.Generator) -> Iterator[None]:
    """Parts of pymoo, such as its archives, make a generator of their own without a seed."""
    original = np.random.default_rng
    np.random.default_rng = lambda seed=None: original(rng if seed is None else seed)
    try:
        yield
    finally:
        np.random.default_rng = original


def drive(theirs: Any, run: Run, rng: np.random.Generator, pop_size: int) -> Answers:
    """Step a pymoo algorithm on a problem that evaluates through `run`."""
    from pymoo.core.problem import Problem as TheirProblem

    huge = 1e30  # stands for an invalid point: pymoo's arithmetic does not survive infinity

    class Counted(TheirProblem):
        def _evaluate(self, X: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
            points = run.evaluate(run.clip(X))
            out["F"] = np.minimum(points.F, huge)
            if run.n_constraints:
                out["G"] = np.minimum(points.violation, huge)[:, None]

    problem = Counted(run.n_var, run.n_obj, n_ieq_constr=min(run.n_constraints, 1), xl=run.lower, xu=run.upper)
    theirs.setup(problem, seed=int(rng.integers(2**31)), termination=("n_gen", run.iterations(pop_size)))
    while True:
        spent = run.evaluations
        with _all_seeded_by(rng):
            theirs.next()
        if run.evaluations == spent and run.progress < 1 and not theirs.has_next():
            return
        X, F, violation = (np.concatenate([theirs.pop.get(key), theirs.opt.get(key)]) for key in ("X", "F", "CV"))
        yield Population(run.clip(X), F, np.where((huge <= F).any(axis=1), np.inf, violation[:, 0]))
