"""The gate scores on the baseline's fronts, so its problems must still be those of the baseline."""

import logging

import numpy as np

from moobench.analysis.baseline import Baseline, Scale, problem_code, small_reference
from moobench.analysis.probes import BELOW_IDEAL, DOMINANCE, probe
from moobench.arrays import Floats
from moobench.errors import InputError
from moobench.experiment.grid import Experiment, Setting
from moobench.indicators.entry import Reference
from moobench.runner.references import current_front

_MOVED = {DOMINANCE: 0.02, BELOW_IDEAL: 0.25}  # shares of the range; another sample of one front stays below them
_ROUNDING = 1e-5  # of the range: more than the last digit that a baseline stores

log = logging.getLogger("moobench")


def _has_moved(then: Floats, now: Floats) -> bool:
    signs = np.ones(now.shape[1])
    both_ways = [probe(one, one, Reference(other, signs)) for one, other in ((then, now), (now, then))]
    return any(found[name] > limit for found in both_ways for name, limit in _MOVED.items())


def _has_same_given_front(setting: Setting, scale: Scale) -> bool:
    chosen = setting.chosen_front
    if not chosen or chosen.origin != "given" or not scale.given:
        return scale.given == bool(chosen and chosen.origin == "given")
    signs = np.where(setting.problem.maximize, -1.0, 1.0)
    now, then = small_reference(Reference(chosen.build() * signs, signs), whole=True), np.array(scale.reference)
    return now.points.shape == then.shape and bool((np.abs(now.points - then) <= _ROUNDING * now.extent).all())


def require_same_problems(experiment: Experiment, baseline: Baseline) -> None:
    """Other code with the same front is what a gate is there to test. Only with another front is it another problem."""
    scales = {scale.problem: scale for scale in baseline.problems if scale.reference}
    for setting in experiment.problems:
        component, scale = setting.component, scales.get(setting.component.label)
        if scale and not _has_same_given_front(setting, scale):
            raise InputError(
                f"{experiment.path}: front: of {component.label} is not as it was for the baseline, so the scores "
                "cannot be compared; set it back, or write the baseline anew with --update"
            )
        if not scale or setting.chosen_front or scale.code == problem_code(component.source, component.fingerprint):
            continue
        front, then = current_front(setting), np.array(scale.reference)
        if front is None or front.shape[1] != then.shape[1]:
            continue
        if _has_moved(then, np.where(setting.problem.maximize, -front, front)):
            finding = f"the front of {component.label} is no longer the baseline's"
            if scale.code:
                raise InputError(
                    f"{experiment.path}: {finding}, and its code has changed, so the scores cannot be compared; undo "
                    "the change, or write the baseline anew with --update"
                )
            log.warning("%s, which scores use; if the problem has changed, write it anew with --update", finding)
