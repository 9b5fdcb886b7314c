"""From the populations that an algorithm hands over to an answer that is true."""

from typing import NamedTuple

import numpy as np

from moobench.arrays import Indices
from moobench.core.meter import Meter
from moobench.core.population import Population, unchecked
from moobench.errors import InputError
from moobench.kernels.receipts import NOT_FOUND


class Answer(NamedTuple):
    points: Population
    evaluations: int  # spent when it was given


class Checked(NamedTuple):
    """An answer's evaluated, valid points, with the problem's own values."""

    points: Population
    numbers: Indices  # of their evaluations, from 0
    had_late_rows: bool


def kept_copy(points: Population, n_var: int, n_obj: int) -> Population:
    """A copy, since the algorithm may go on to edit its arrays. Only X must be sound: the rest can be restored."""
    try:
        X, F = np.array(points.X, float, order="C"), np.array(points.F, float, order="C", ndmin=1)
        violation = np.array(points.violation, float)
    except (TypeError, ValueError):
        raise InputError(
            "the algorithm's answer holds something other than arrays of numbers in X, F and violation"
        ) from None
    if X.shape != (len(F), n_var):
        raise InputError(
            f"the algorithm's answer has X of shape {X.shape} and F of shape {F.shape}, but needs a row of {n_var} "
            "variables for each point; join and select with a + b and a[rows], which keep the arrays in step"
        )
    if F.shape[1:] != (n_obj,):
        F = np.full((len(X), n_obj), np.nan)
    return unchecked(X, F, violation if violation.shape == (len(X),) else np.zeros(len(X)))


def check(points: Population, meter: Meter) -> Checked:
    true = meter.receipts.look_up(meter.receipts.claimed(points.X, points.F, points.violation))
    unknown = true.number == NOT_FOUND
    if unknown.any():
        disowned = (points.violation > 0) | np.isposinf(points.F).all(axis=1)  # these would not be stored in any case
        if count := (unknown & ~disowned).sum():
            raise InputError(
                f"{count} of the {len(points)} points in the algorithm's answer were never evaluated in this run, so "
                "their objectives are unknown. Most likely X was changed in place, as by `population.X += step`: "
                "write `X = population.X + step`, and answer with populations as run.evaluate(X) returned them in "
                "this run"
            )
    valid = (true.violation < np.inf).nonzero()[0]
    restored = unchecked(points.X, true.F, true.violation)[valid]
    return Checked(restored, true.number[valid], bool((true.number >= meter.evaluations).any()))


def is_stub(answer: Checked, start: int, whole_size: int = 0) -> bool:
    """Whether it is what the budget left of a generation, which began with evaluation number `start`.

    A method that keeps its elite shows none of these signs, and its answer stands as it is.
    """
    earlier = int((answer.numbers < start).sum())
    shrunk_to_newcomers = len(answer.numbers) < whole_size and 2 * earlier <= len(answer.numbers)
    return answer.had_late_rows or not earlier or shrunk_to_newcomers


def completed(last: Checked, previous: Answer, meter: Meter) -> Population:
    """The answer after an iteration that the budget cut short: a stub is joined by the answer before it."""
    if not is_stub(last, previous.evaluations, len(previous.points)):
        return last.points
    if meter.late_calls and not len(last.points) and meter.evaluations > 2 * previous.evaluations:
        raise InputError(
            "the algorithm's last answer lies wholly past the budget, and the one before is from the first half of "
            "the run; yield a population after each iteration, or have no yield at all, and it is stopped for you"
        )
    return (last.points + check(previous.points, meter).points).front()
