"""Scoring run files of one problem. A scorer is plain data, so a worker can be sent it."""

import math
from dataclasses import dataclass, field
from pathlib import Path

from moobench.analysis.probes import probe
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
    probes: dict[str, str] = field(default_factory=dict)  # their names, likewise

    @property
    def keys(self) -> list[str]:
        return [*self.metrics, *self.probes]

    def score(self, F: Floats, keys: list[str]) -> dict[str, float | None]:
        """F is in the problem's own sign. None stands for undefined."""
        whole = F * self.reference.signs
        F = limited(whole, self.front_size) if keys else whole
        probed = probe(whole, F, self.reference) if self.probes.keys() & keys else {}
        values = {
            key: probed[self.probes[key]] if key in self.probes else self._value(self.metrics[key], F) for key in keys
        }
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
        line["scores"] |= scorer.score(run.F, [key for key in scorer.keys if key not in line["scores"]])
        results[name] = line
    return results
