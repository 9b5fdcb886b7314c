"""A study as flat rows, for CSV and for a DataFrame."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from moobench.analysis.estimates import sampling_error
from moobench.analysis.study import Sample, Study, entry_of
from moobench.analysis.summaries import summaries

RUN_COLUMNS = [
    "experiment",
    "problem",
    "algorithm",
    "budget",
    "budget_unit",
    "seed",
    "metric",
    "value",
    "status",
    "stopped_early",
    "sampling_error",
]


def _cell(study: Study, sample: Sample) -> dict[str, Any]:
    amount, unit = sample.budget or (None, None)
    return dict(zip(RUN_COLUMNS, (study.record.name, sample.problem, sample.algorithm, amount, unit)))


def run_rows(study: Study) -> Iterator[dict[str, Any]]:
    """One row for each run and metric. A failed run has one too, without a value."""
    for sample in study.samples:
        metrics = [m for m in study.metrics if entry_of(m).fits(study.problems[sample.problem].n_obj)]
        errors = {metric.label: sampling_error(study, sample, metric) for metric in metrics}
        runs = [(int(seed), at) for at, seed in enumerate(sample.seeds)] + [(seed, -1) for seed in sample.failed]
        for seed, at in sorted(runs):
            status = "failed" if at < 0 else "ok" if sample.points[at] else "infeasible"
            for metric, error in errors.items():
                value = float(sample.values[metric][at]) if at >= 0 and metric in sample.values else np.nan
                run = {"seed": seed, "metric": metric, "value": value, "status": status}
                early = at >= 0 and bool(sample.stopped_early[at])
                yield (
                    _cell(study, sample) | run | {"stopped_early": early, "sampling_error": error if value > 0 else 0.0}
                )


def cell_rows(study: Study, control: str | None) -> Iterator[dict[str, Any]]:
    """One row for each cell and metric; with a control, its test too."""
    for metric in study.metrics:
        listed = set()
        for row in study.rows(metric):
            cells, tests = summaries(row, metric), {}
            if control:
                from moobench.analysis.statistics import against_control

                tests = against_control(
                    {label: cell.costs for label, cell in cells.items()}, control, study.record.tests
                )
            for label, cell in cells.items():
                if (sample := cell.sample) in listed:
                    continue
                listed.add(sample)
                test = tests.get(label)
                yield {
                    **_cell(study, sample),
                    "metric": metric.label,
                    "runs": len(sample.seeds),
                    **{name: getattr(cell, name) for name in ("mean", "sd", "median", "best", "worst", "iqr")},
                    "scored": len(cell.values),
                    "infeasible": sample.infeasible,
                    "failed": len(sample.failed),
                    "missing": sample.missing,
                    "control": control,
                    **{name: test and getattr(test, name) for name in ("p", "a12")},
                    "outcome": test
                    and {"+": "better", "-": "worse", "=": "no difference", "?": "too few runs"}[test.mark],
                    "stopped_early": int(sample.stopped_early.sum()),
                    "sampling_error": sampling_error(study, sample, metric),
                    **{name: test and getattr(study.record.tests, name) for name in ("alpha", "correction")},
                }
