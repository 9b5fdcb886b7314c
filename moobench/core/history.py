"""Snapshots along a run."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.core.meter import Meter
from moobench.core.population import Population
from moobench.core.result import Snapshot

USUAL_SNAPSHOTS = 20
_ROUNDING = 1e-9


class History:
    """`wanted` is a number of evenly spaced snapshots, or iterations to keep besides the usual ones."""

    def __init__(self, wanted: int | list[int] | None, meter: Meter) -> None:
        self._steps = wanted if isinstance(wanted, int) else USUAL_SNAPSHOTS
        self._chosen = sorted(wanted, reverse=True) if isinstance(wanted, list) else []
        self._step = -1
        self._meter = meter
        self._taken: list[tuple[int, int, Indices]] = []

    def is_due(self, iteration: int, progress: float) -> bool:
        if not self._steps:
            return False
        step = int(progress * self._steps + _ROUNDING)
        due, self._step = step > self._step, step
        while self._chosen and self._chosen[-1] <= iteration:
            due = bool(self._chosen.pop())
        return due

    def take(self, iteration: int, points: Population) -> None:
        claims = self._meter.receipts.claimed(points.X, points.F, points.violation)
        self._taken.append((iteration, self._meter.evaluations, claims))

    def end_with(self, iteration: int, points: Population) -> None:
        """Make the last snapshot that of the answer, where that is not simply what the algorithm last gave."""
        if self._steps:
            self._taken = [taken for taken in self._taken if taken[1] < self._meter.evaluations]
            self.take(iteration, points)

    def snapshots(self, signs: Floats) -> list[Snapshot]:
        """With the problem's own values. A point that had not been evaluated by then is left out."""
        if not self._taken:
            return []
        true = self._meter.receipts.look_up(np.concatenate([claims for *_, claims in self._taken]))
        snapshots, start = [], 0
        for iteration, evaluations, claims in self._taken:
            rows = slice(start, start := start + len(claims))
            kept = (true.violation[rows] == 0) & (true.number[rows] < evaluations)
            snapshots.append(Snapshot(iteration, evaluations, true.F[rows][kept] * signs))
        return snapshots
