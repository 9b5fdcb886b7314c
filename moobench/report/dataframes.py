"""A study as DataFrames."""

import logging

import numpy as np
import pandas as pd

from moobench.analysis.estimates import sampling_error
from moobench.analysis.study import Study, entry_of
from moobench.analysis.summaries import summaries
from moobench.errors import InputError, unknown
from moobench.report import footnotes
from moobench.report.caveats import caveats
from moobench.report.layout import columns
from moobench.report.tables import remark
from moobench.store.record import MetricRecord
from moobench.store.runs import read_run

_STATISTICS = ("mean", "sd", "median", "iqr", "best", "worst")
_POINT_COLUMNS = ["algorithm", "problem", "seed", "budget"]

log = logging.getLogger("moobench")


def metric_frame(study: Study, metric: MetricRecord, statistic: str) -> pd.DataFrame:
    """The budget is a second level of the index where a problem has several."""
    if statistic not in _STATISTICS:
        raise InputError(unknown("statistic", str(statistic), _STATISTICS))
    if not (rows := study.rows(metric)):
        raise InputError(f"{metric.label} does not suit the problems' number of objectives; choose another metric")
    labels, cells = columns(study, rows), [summaries(row, metric) for row in rows]
    index = pd.Index([row.problem.label for row in rows], name="problem")
    if not index.is_unique:
        alike = len({row.budget.unit for row in rows}) == 1
        budgets = [row.budget.amount if alike else str(row.budget) for row in rows]
        index = pd.MultiIndex.from_arrays([index, budgets], names=["problem", "budget"])
    values = [[getattr(row[label], statistic) if label in row else np.nan for label in labels] for row in cells]
    frame = pd.DataFrame(values, index, pd.Index(labels, name="algorithm"))
    remarks = {
        (place, label): text
        for place, row in zip(index, cells)
        for label, cell in row.items()
        if (text := remark(cell, bool(entry_of(metric).fact), sampling_error(study, cell.sample, metric)))
    }
    doubts = caveats(study, metric, rows)
    doubts += footnotes.flagged([*(study.algorithms[label] for label in labels), *(row.problem for row in rows)])
    frame.attrs = {"remarks": remarks, "notes": [footnotes.convention(study, metric, rows), *doubts]}
    if lines := [*(f"{label} on {place}: {text}" for (place, label), text in remarks.items()), *doubts]:
        log.warning("%s", "\n".join(lines))
    return frame


def points_frame(study: Study) -> pd.DataFrame:
    """A problem with fewer variables or objectives than another has NaN in the rest, as imported fronts have in X."""
    runs = [
        (sample, int(seed), read_run(sample.path(seed), variables=True))
        for sample in study.samples
        for seed in sample.seeds
    ]
    sizes = [len(run.F) for *_, run in runs]
    names = [(s.algorithm, s.problem, seed, s.budget.amount if s.budget else None) for s, seed, _ in runs]
    stubs = pd.DataFrame(names, columns=_POINT_COLUMNS)
    parts = [stubs.loc[stubs.index.repeat(sizes)].reset_index(drop=True)]
    for letter, arrays in (("x", [run.X for *_, run in runs]), ("f", [run.F for *_, run in runs])):
        width = max((array.shape[1] for array in arrays), default=0)
        padded = [np.pad(array, ((0, 0), (0, width - array.shape[1])), constant_values=np.nan) for array in arrays]
        values = np.concatenate([np.empty((0, width)), *padded])
        parts.append(pd.DataFrame(values, columns=[f"{letter}{number + 1}" for number in range(width)]))
    return pd.concat(parts, axis=1)
