"""The stated error of an estimated hypervolume against its true one: `python benchmarks/volumes.py`.

Exact volumes come from inclusion and exclusion, so the fronts are small.
"""

import numpy as np

from moobench.analysis.estimates import STANDARD_ERRORS
from moobench.indicators.plain import volume, volume_error

CORNER, POINTS, FRONTS = 1.1, 12, 100
OBJECTIVES = (7, 10, 15, 20, 25, 31, 32, 50)


def on_a_sphere(rng, n_obj):
    F = np.abs(rng.normal(size=(POINTS, n_obj)))
    return F / np.linalg.norm(F, axis=1, keepdims=True)


def scattered(rng, n_obj):
    return rng.random((POINTS, n_obj))


def exact_volume(F):
    worst, signs = np.full((1, F.shape[1]), -np.inf), np.array([-1])  # of every subset, the empty one first
    for point in F:
        worst, signs = np.vstack([worst, np.maximum(worst, point)]), np.concatenate([signs, -signs])
    return signs[1:] @ (CORNER - worst[1:]).prod(axis=1)


def errors(shape, n_obj, fronts):
    """The true and the stated error of each front, as shares of its exact volume."""
    rng = np.random.default_rng(n_obj)
    for F in (shape(rng, n_obj) for _ in range(fronts)):
        exact = exact_volume(F)
        yield abs(volume(F, CORNER) / exact - 1), STANDARD_ERRORS * volume_error(F, CORNER) / exact


def row(n_obj):
    yield n_obj
    for shape in (on_a_sphere, scattered):
        true, stated = np.transpose(list(errors(shape, n_obj, FRONTS)))
        yield from (f"{true.max():.2%}", f"{np.median(stated):.2%}", (true <= stated).sum())


if __name__ == "__main__":
    from peers import table

    columns = ["largest error", "median stated", f"within it, of {FRONTS}"]
    header = ["Objectives", *(f"{kind}: {column}" for kind in ("Sphere", "Scattered") for column in columns)]
    table("Estimated hypervolume", header, map(row, OBJECTIVES))
