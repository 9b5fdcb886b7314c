"""Entries for a user's functions, classes and objects."""

import inspect
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import wraps
from typing import Any

from moobench.catalogue import Kind
from moobench.errors import InputError
from moobench.plugins.pymoo import is_pymoo
from moobench.tracebacks import user_errors

_OWN: dict[str, Any] = {"status": "external", "note": "code from the experiment's own files"}


def own_entry(kind: Kind, thing: Any, name: str, imports: Callable[[], AbstractContextManager] = nullcontext) -> Any:
    """`imports` is the context in which the thing's code runs."""
    title = (inspect.getdoc(thing) or name).split("\n")[0] if inspect.isfunction(thing) else name
    if kind == "problem":
        return _problem_entry(thing, title, imports)
    if kind == "algorithm" and is_pymoo(thing, "Algorithm"):
        from moobench.plugins.pymoo.algorithms import configured_entry

        return configured_entry(thing, name)
    if not callable(thing):
        raise InputError(f"{name} should be a function, but is {type(thing).__name__}", "name")
    leading = [p for p in inspect.signature(thing).parameters.values() if p.default is p.empty][:2]
    if kind == "metric":
        from moobench.indicators.entry import Metric

        return Metric(
            function=thing, title=title, formula=title, inputs=len(leading), objectives=(1, None), own_sign=True, **_OWN
        )
    from moobench.algorithms.entry import Algorithm

    if len(leading) < 2 or inspect.isclass(thing):
        raise InputError(f"an algorithm is a function that starts def {name}(run, rng, ...)", "name")
    return Algorithm(function=thing, title=title, objectives=_objectives(thing, name), **_OWN | _status(thing))


def _attribute(thing: Any, name: str) -> Any:
    """Of a function, or of the one in a partial. On any other object the name may mean something else."""
    function = getattr(thing, "func", thing)
    return getattr(function, name, None) if inspect.isfunction(function) else None


def _objectives(thing: Any, name: str) -> tuple[int, int | None]:
    match _attribute(thing, "objectives"):
        case None:
            return 1, None
        case (int(least), int() | None as most):
            return least, most
    raise InputError(f"{name}.objectives should be the least and the most that it handles, as in (2, None)", "name")


def _status(thing: Any) -> dict[str, Any]:
    """The fork of a reconstruction is one still."""
    note = _attribute(thing, "reconstruction")
    return {"status": "reconstruction", "note": note} if isinstance(note, str) else {}


def _problem_entry(thing: Any, title: str, imports: Callable[[], AbstractContextManager]) -> Any:
    from moobench.core.seeding import seeded
    from moobench.problems import ProblemEntry

    make = thing if inspect.isclass(thing) or (callable(thing) and not is_pymoo(thing, "Problem")) else lambda: thing

    @wraps(make, updated=())
    def build(**parameters: Any) -> Any:
        # Seeded alike everywhere, so that an instance drawn at random is the same in every run.
        with imports(), user_errors("building the problem"), seeded(0):
            made = make(**parameters)
            if not is_pymoo(made, "Problem"):
                return made
            from moobench.plugins.pymoo.problems import as_problem

            return as_problem(made)

    return ProblemEntry(function=build, title=title, **_OWN)
