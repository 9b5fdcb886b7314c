"""Notes on what makes the cells of a table unlike each other."""

import numpy as np

from moobench.analysis.study import Row, Sample, Study, entry_of
from moobench.errors import counted
from moobench.report.document import listing
from moobench.store.record import MetricRecord

_UNEQUAL = 3  # times the evaluations of its rivals, or the inverse, in the same number of iterations


def caveats(study: Study, metric: MetricRecord, rows: list[Row]) -> list[str]:
    samples = [sample for row in rows for sample in _ran_here(row)]
    is_cost = bool(entry_of(metric).fact)
    notes = [
        _early_stops(samples, is_cost),
        "" if is_cost else _answers(samples),
        _repeated_runs(study, samples),
        _unequal_iterations(study, rows),
        *(f"{label}: {text}" for label, text in {r.problem.label: r.problem.caveat for r in rows}.items() if text),
    ]
    return list(filter(None, notes))


def _ran_here(row: Row) -> list[Sample]:
    return [sample for sample in row.samples.values() if sample.budget and len(sample.seeds)]


def _early_stops(samples: list[Sample], is_cost: bool) -> str:
    if not (early := [sample for sample in samples if sample.stopped_early.any()]):
        return ""
    least = counted(min(int(sample.spent[sample.stopped_early].min()) for sample in early), "evaluation")
    note = (
        f"{listing(sample.algorithm for sample in early)} stopped before the budget was spent, after as few as {least}."
    )
    return note + " Such runs rank last here, and bar their cell from being best." * is_cost


def _answers(samples: list[Sample]) -> str:
    if not (generous := [sample.algorithm for sample in samples if sample.best_of_all]):
        return ""
    if all(sample.best_of_all == len(sample.seeds) for sample in samples):
        return "Every run is scored on the best of all points that it evaluated."
    return (
        f"Scored on the best of all points evaluated: {listing(generous)}; the others on their last answer. "
        "`answer: all` scores all alike."
    )


def _repeated_runs(study: Study, samples: list[Sample]) -> str:
    if not (same := [s for s in samples if s.identical and study.algorithms[s.algorithm].source]):
        return ""
    return (
        f"{listing(s.algorithm for s in same)} gave the same front for every seed on "
        f"{listing(s.problem for s in same)}, so the runs may be one run repeated: seed all randomness from rng."
    )


def _unequal_iterations(study: Study, rows: list[Row]) -> str:
    """A user's generator decides for itself what an iteration is, and may yield after every child."""
    unequal = []
    for row in (row for row in rows if row.budget.unit == "iterations"):
        spent = {s.algorithm: s.spent.mean() for s in _ran_here(row) if not s.stopped_early.any()}
        for label, own in spent.items():
            rivals = [amount for other, amount in spent.items() if other != label]
            if rivals and study.algorithms[label].source and not own / _UNEQUAL < np.median(rivals) < own * _UNEQUAL:
                unequal.append(label)
    if not unequal:
        return ""
    return (
        f"In the same iterations, {listing(unequal)} spent far more or far fewer evaluations than the others; "
        "the metric `evaluations` shows how many, and a budget of evaluations evens them."
    )
