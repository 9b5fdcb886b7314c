"""A name in an experiment file, and the algorithm, problem or metric behind it."""

import inspect
from dataclasses import dataclass, field
from functools import wraps
from importlib import import_module
from pathlib import Path
from typing import Any, Literal

from moobench.catalogue import Catalogue
from moobench.errors import InputError
from moobench.plugins import user_code
from moobench.plugins.user_code import UserCode
from moobench.tracebacks import user_errors

Kind = Literal["algorithm", "problem", "metric"]

_CATALOGUES = {"algorithm": "algorithms.ALGORITHMS", "problem": "problems.PROBLEMS", "metric": "indicators.METRICS"}
_OWN: dict[str, Any] = {"status": "external", "note": "code from the experiment's own files"}


def catalogue(kind: Kind) -> Catalogue[Any]:
    package, name = _CATALOGUES[kind].split(".")
    return getattr(import_module(f"moobench.{package}"), name)


@dataclass
class Component:
    """Plain data, so that a worker can be sent it and build the thing for itself."""

    kind: Kind
    name: str
    label: str
    parameters: dict[str, Any] = field(default_factory=dict)
    code: UserCode | None = None
    source: str = ""  # a fingerprint of code that is not moobench's

    @property
    def identity(self) -> dict[str, Any]:
        """What it computes. Parameters at None are left out, so that a later release may add such a one."""
        values = {name: value for name, value in self.parameters.items() if value is not None}
        return {"name": self.name, "parameters": storable(values), "source": self.source}

    def entry(self) -> Any:
        if self.code:
            attribute = self.name.rpartition(":")[2]
            return own_entry(self.kind, user_code.load(self.code, attribute), attribute)
        if self.name.startswith("pymoo:"):
            from moobench.plugins import pymoo_bridge

            make = pymoo_bridge.algorithm_entry if self.kind == "algorithm" else pymoo_bridge.problem_entry
            return make(self.name.removeprefix("pymoo:"))
        return catalogue(self.kind)[self.name]


def resolved(entry: Any, given: dict[str, Any]) -> dict[str, Any]:
    """The parameters to send. A default such as a lambda or an array stays behind, in the user's file."""
    return {name: value for name, value in entry.resolve(given).items() if name in given or _is_plain(value)}


def _is_plain(value: Any) -> bool:
    if type(value) in (list, tuple):
        return all(map(_is_plain, value))
    return type(value) in (str, int, float, bool, type(None))


def storable(value: Any) -> Any:
    """As JSON holds it."""
    if isinstance(value, dict):
        return {str(key): storable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [storable(item) for item in value]
    return value if isinstance(value, str | int | float | None) else str(value)


def choose(kind: Kind, spelling: str, folder: Path) -> Component:
    target, colon, attribute = (part.strip() for part in spelling.rpartition(":"))
    if not colon:
        if attribute.endswith(".py"):
            raise InputError(f"say which function of the file is meant, as in {attribute}:name", "name")
        name = catalogue(kind).canonical(attribute)
        return Component(kind, name, name)
    if target.lower() == "pymoo" and kind != "metric":
        from moobench.plugins import pymoo_bridge

        version = pymoo_bridge.version()
        name = "pymoo:" + (pymoo_bridge.algorithm_name(attribute) if kind == "algorithm" else attribute.lower())
        return Component(kind, name, name, source=version)
    code = user_code.capture(target, folder)
    return Component(kind, f"{Path(target).name}:{attribute}", attribute, code=code, source=code.digest)


def own_entry(kind: Kind, thing: Any, name: str) -> Any:
    """The entry for a user's function, class or object."""
    title = (inspect.getdoc(thing) or name).split("\n")[0] if inspect.isfunction(thing) else name
    if kind == "problem":
        return _own_problem(thing, title)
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
        raise InputError(f"an algorithm is a generator function that starts def {name}(run, rng, ...)", "name")
    return Algorithm(function=thing, title=title, **_OWN)


def _own_problem(thing: Any, title: str) -> Any:
    from moobench.core.seeding import seeded
    from moobench.plugins.pymoo_bridge import as_problem, is_pymoo
    from moobench.problems import ProblemEntry

    make = thing if inspect.isclass(thing) or (callable(thing) and not is_pymoo(thing, "Problem")) else lambda: thing

    @wraps(make, updated=())
    def build(**parameters: Any) -> Any:
        # Seeded alike everywhere, so that an instance drawn at random is the same in every run.
        with user_errors("building the problem"), seeded(0):
            made = make(**parameters)
            return as_problem(made) if is_pymoo(made, "Problem") else made

    return ProblemEntry(function=build, title=title, **_OWN)
