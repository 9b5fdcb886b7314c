"""Scoring run files of one problem. A scorer is plain data, so a worker can be sent it."""

import math
from dataclasses import dataclass
from pathlib import Path

from moobench.arrays import Floats
from moobench.core.seeding import seeded
from moobench.errors import InputError
from moobench.experiment.components import Component
from moobench.indicators.entry import Reference
from moobench.store.ledger import Line, inspect_run
from moobench.tracebacks import user_errors


def limited(F: Floats, size: int | None) -> Floats:
    """At most `size` of the distinct non-dominated rows: the most crowded are dropped one at a time."""
    if size is None or len(F) <= size:
        return F
    from moobench.kernels.crowding import thin

    return F[thin(F.copy(order="C"), size)]


@dataclass
class Scorer:
    reference: Reference
    front_size: int | None
    metrics: dict[str, Component]  # by the key of their scores in a ledger

    def score(self, F: Floats, keys: list[str]) -> dict[str, float | None]:
        """F is in the problem's own sign. None stands for undefined."""
        F = limited(F * self.reference.signs, self.front_size) if keys else F
        values = {key: self._value(self.metrics[key], F) for key in keys}
        return {key: value if math.isfinite(value) else None for key, value in values.items()}

    def _value(self, metric: Component, F: Floats) -> float:
        if not metric.code:
            return metric.entry().score(F, self.reference, metric.parameters)
        with metric.imports(), user_errors(f"the metric {metric.label}"), seeded(0):
            return metric.entry().score(F, self.reference, metric.parameters)


def score_files(scorer: Scorer, folder: Path, lines: dict[str, Line | None]) -> dict[str, Line | InputError]:
    """Each file's ledger line with every score filled in, or what is wrong with the file."""
    results: dict[str, Line | InputError] = {}
    for name, before in lines.items():
        try:
            run, line = inspect_run(folder / name, before)
        except InputError as error:
            results[name] = error
            continue
        line["scores"] |= scorer.score(run.F, [key for key in scorer.metrics if key not in line["scores"]])
        results[name] = line
    return results
