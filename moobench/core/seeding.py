"""The global random generators."""

import random
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed the global generators, which users' code may draw from, and put them back afterwards."""
    before = np.random.get_state(), random.getstate()
    np.random.seed([seed % 2**32, seed >> 32])
    random.seed(seed)
    try:
        yield
    finally:
        np.random.set_state(before[0])
        random.setstate(before[1])
