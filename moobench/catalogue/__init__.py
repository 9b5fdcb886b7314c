"""What algorithms, problems and metrics have in common: a description, typed parameters and a name to look up."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any, Generic, Literal, TypeVar

from moobench.catalogue.parameters import Parameter, parameters_of, resolve
from moobench.errors import InputError, plain, unknown

Kind = Literal["algorithm", "problem", "metric"]
Status = Literal["as published", "reconstruction", "substitute", "unverified", "external"]


@dataclass(kw_only=True)
class Entry:
    """A function and what users are told about it. Its signature is the one source of its parameters."""

    function: Callable[..., Any]
    title: str
    citation: str = ""
    status: Status = "as published"
    note: str = ""  # for any status but "as published": of what, and why
    inputs: int = 0  # leading arguments that moobench supplies
    objectives: tuple[int, int | None] = (1, None)  # the least and the most that it handles

    @property
    def objectives_text(self) -> str:
        least, most = self.objectives
        return f"{least} or more" if most is None else str(least) if least == most else f"{least} or {most}"

    def fits(self, n_obj: int) -> bool:
        return self.objectives[0] <= n_obj <= (self.objectives[1] or n_obj)

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return parameters_of(self.function, self.inputs)

    def resolve(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every parameter's value: those given, checked, and the defaults of the rest."""
        return resolve(self.parameters, given)


EntryT = TypeVar("EntryT", bound=Entry)


class Catalogue(Generic[EntryT]):
    """Built-in entries by name. A module is imported only when one of its entries is asked for."""

    def __init__(self, kind: str, package: str, modules: Mapping[str, str], aliases: Mapping[str, str]) -> None:
        """`modules` maps a module of `package` to the space-separated names that it defines."""
        self.kind = kind
        self._homes = {name: f"{package}.{module}" for module, names in modules.items() for name in names.split()}
        self._spellings = {plain(name): name for name in self._homes} | {plain(a): b for a, b in aliases.items()}

    @property
    def names(self) -> list[str]:
        return list(self._homes)

    def find(self, spelling: str) -> str | None:
        return self._spellings.get(plain(spelling))

    def canonical(self, spelling: str) -> str:
        name = self.find(spelling)
        if name is None:
            hint = f"`moobench list {self.kind}s` shows the built-in ones, and your own is written file.py:name"
            raise InputError(unknown(self.kind, spelling, self._homes, hint), "name")
        return name

    def home(self, name: str) -> str:
        """The dotted name of its definition."""
        return f"{self._homes[name]}.{name}"

    def __getitem__(self, spelling: str) -> EntryT:
        name = self.canonical(spelling)
        return getattr(import_module(self._homes[name]), name)
