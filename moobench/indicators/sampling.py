"""Monte Carlo estimates of a hypervolume, and their errors.

`reach` has a row for each point: the sides of the box between it and the reference point. The volume is their union's.
"""

import math
from collections.abc import Iterator

import numpy as np

from moobench.arrays import Floats

SAMPLES = 50_000
_RAYS_UP_TO = 31  # objectives, the most that moocore takes
_SEED = 1
_ERROR_SAMPLES = 2000
_BATCH = 50_000  # pairs of a sample and a point


def estimate(reach: Floats) -> float:
    extent = reach.max(axis=0)
    unit = reach / extent  # rays sample a cube far better than a flat box
    share = _by_rays(unit) if len(extent) <= _RAYS_UP_TO else _by_boxes(unit)
    return float(share * extent.prod())


def standard_error(reach: Floats) -> float:
    """Of `estimate`, over the seeds that it might have had."""
    extent = reach.max(axis=0)
    spread = (_spread_of_rays if len(extent) <= _RAYS_UP_TO else _spread_of_boxes)(reach / extent)
    return float(spread * extent.prod() / math.sqrt(SAMPLES))


def _by_rays(unit: Floats) -> float:
    """Average, over random rays from the reference point, how far the ray stays dominated (Deng and Zhang, 2019)."""
    import moocore

    return moocore.hv_approx(-unit, ref=np.zeros(unit.shape[1]), nsamples=SAMPLES, seed=_SEED, method="DZ2019-MC")


def _by_boxes(unit: Floats) -> float:
    """The boxes' volumes, summed, less their overlap: a sample that lies in c boxes counts 1 / c (Karp and Luby).

    Samples of the whole cube would all miss a union that fills little of it, as most do with so many objectives.
    """
    return unit.prod(axis=1).sum() * np.mean(1 / _boxes_around(unit, SAMPLES))


def _samples(unit: Floats, count: int) -> Iterator[Floats]:
    """Points from the boxes, each of which gives a share like its volume. A batch has a row for each objective."""
    rng, unit = np.random.default_rng(_SEED), unit[np.lexsort(unit.T)]
    logs = np.log(unit).sum(axis=1)
    bounds = np.exp(logs - logs.max()).cumsum()
    boxes = bounds.searchsorted((np.arange(count) + rng.random(count)) / count * bounds[-1]).clip(max=len(unit) - 1)
    step = max(_BATCH // len(unit), 1)
    for start in range(0, count, step):
        sides = unit[boxes[start : start + step]]
        yield np.ascontiguousarray((sides * (1 - rng.random(sides.shape))).T)


def _boxes_around(unit: Floats, count: int) -> Floats:
    """How many boxes hold each of so many samples."""
    columns, counts = np.ascontiguousarray(unit.T, np.float32), []
    for batch in _samples(unit, count):
        counts.append((batch.astype(np.float32)[:, :, None] <= columns[:, None]).all(axis=0).sum(axis=1))
    return np.concatenate(counts)


def _spread_of_boxes(unit: Floats) -> float:
    """The standard deviation of one sample's estimate."""
    weights = 1 / _boxes_around(unit, _ERROR_SAMPLES)
    if len(unit) > 1:  # an overlap too rare for these few samples may yet be met by the estimate's many
        weights = np.append(weights, 1 / 2)
    return unit.prod(axis=1).sum() * weights.std()


def _spread_of_rays(unit: Floats) -> float:
    """The standard deviation of one ray's estimate.

    A few long rays carry most of the volume, so the spread among random rays would understate it. The mean square of
    the rays' estimates is also the volume times their mean over the dominated points, and those are easy to sample.
    """
    n_obj, columns = unit.shape[1], np.ascontiguousarray(unit.T)
    weights, log_lengths = [], []
    for batch in _samples(unit, _ERROR_SAMPLES):
        stretch = np.full((batch.shape[1], len(unit)), np.inf)  # that takes each sample to the edge of each box
        for sample, column in zip(batch, columns):
            np.minimum(stretch, column / sample[:, None], out=stretch)
        weights.append(1 / (stretch >= 1).sum(axis=1))
        log_lengths.append(np.log(stretch.max(axis=1) * np.linalg.norm(batch, axis=0)))
    weight, logs = np.concatenate(weights), np.log(unit).sum(axis=1)
    log_volume = np.logaddexp.reduce(logs) + math.log(weight.mean())
    log_orthant = n_obj / 2 * math.log(math.pi / 4) - math.lgamma(n_obj / 2 + 1)  # of the unit ball
    ratios = np.exp(log_orthant + n_obj * np.concatenate(log_lengths) - log_volume)
    return math.exp(log_volume) * math.sqrt(max(np.average(ratios, weights=weight) - 1, 0))
