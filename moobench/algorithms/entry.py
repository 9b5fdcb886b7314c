"""How an algorithm declares itself."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from annotated_types import Interval

from moobench.catalogue import Entry
from moobench.catalogue.parameters import Count
from moobench.core.population import Population
from moobench.errors import InputError, counted

MAX_POP_SIZE = 100_000

Answers: TypeAlias = Iterator[Population]
PopSize = Annotated[int, Interval(ge=2, le=MAX_POP_SIZE), "population size"]
PairwisePopSize = Annotated[int, Interval(ge=2, le=5_000), "population size (a matrix of all pairs is kept)"]
ArchiveSize = Annotated[Count | None, "archive capacity; by default the population size"]


@dataclass(kw_only=True)
class Algorithm(Entry):
    """A generator function of (run, rng, parameters) that yields its answer so far after each iteration."""

    inputs: int = 2
    constraints: str = "feasibility first"
    check: Callable[[Mapping[str, Any]], None] | None = None  # refuses parameters that do not go together

    def resolve(self, given: Mapping[str, Any]) -> dict[str, Any]:
        parameters = super().resolve(given)
        if self.check:
            self.check(parameters)
        return parameters

    def require_fit(self, name: str, problem: str, n_obj: int) -> None:
        if not self.fits(n_obj):
            raise InputError(
                f"{name} cannot run on {problem}, which has {counted(n_obj, 'objective')}; it handles "
                f"{self.objectives_text}. Move one of them to another experiment, or set skip_unfit: true"
            )


def algorithm(title: str, citation: str, **details: Any) -> Callable[[Callable[..., Answers]], Algorithm]:
    return lambda function: Algorithm(function=function, title=title, citation=citation, **details)
