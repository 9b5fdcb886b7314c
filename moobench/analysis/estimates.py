"""How far an estimated volume may lie from the true one."""

import numpy as np

from moobench.analysis.scorer import limited
from moobench.analysis.study import Sample, Study, entry_of
from moobench.indicators.entry import Reference
from moobench.store.record import MetricRecord, ProblemRecord
from moobench.store.runs import read_run

STANDARD_ERRORS = 3


def is_estimated(metric: MetricRecord, problem: ProblemRecord) -> bool:
    return problem.n_obj > (entry_of(metric).exact_up_to or problem.n_obj)


def error_against(reference: Reference, sample: Sample, metric: MetricRecord, problem: ProblemRecord) -> float:
    """In the metric's own unit; 0 if it is exact. It holds for the cell's mean as it does for each run.

    Every run is measured with the same random samples, so their errors do not cancel. The error grows with the volume,
    so the best run stands for all.
    """
    values = sample.values.get(metric.label, np.empty(0))
    if not is_estimated(metric, problem) or not (values > 0).any():
        return 0.0
    F = read_run(sample.path(sample.seeds[np.nanargmax(values)])).F * reference.signs
    error = entry_of(metric).standard_error(limited(F, problem.front_size), reference, metric.parameters)
    return STANDARD_ERRORS * error


def sampling_error(study: Study, sample: Sample, metric: MetricRecord) -> float:
    problem = study.problems[sample.problem]
    if not is_estimated(metric, problem):  # and a union of all runs need not be found
        return 0.0
    return error_against(study.reference(sample.basis), sample, metric, problem)
