"""A run's random numbers: its own generator, and the global ones that users' code may draw from."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

import numpy as np

from moobench.arrays import Indices
from moobench.errors import InputError


class RunGenerator(np.random.Generator):
    """A numpy generator that also carries the state of the kernels' stream, so that an operator needs `rng` alone."""

    stream: Indices


def run_generator(seed: int) -> RunGenerator:
    """Gives the numbers of `np.random.default_rng(seed)`, of which the first starts the stream."""
    rng = RunGenerator(np.random.PCG64(seed))
    rng.stream = _new_stream(rng)
    return rng


def stream_of(rng: np.random.Generator) -> Indices:
    """The state that kernels draw from: the run's own, or for any other generator one that it seeds."""
    try:
        return rng.stream  # type: ignore[attr-defined]
    except AttributeError:
        if not isinstance(rng, np.random.Generator):
            raise InputError(f"rng should be a numpy Generator, as an algorithm is given; found {rng!r:.60}") from None
    return _new_stream(rng)


def _new_stream(rng: np.random.Generator) -> Indices:
    return rng.integers(2**64, size=1, dtype=np.uint64)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed the global generators of numpy and Python, and numba's copies of both; put them back afterwards."""
    compiled = import_module("numba._helperlib")  # the documented way is to compile a function, in every process
    words = [seed % 2**32, seed >> 32]
    pointers = compiled.rnd_get_np_state_ptr(), compiled.rnd_get_py_state_ptr()
    numpy_state, python_state = np.random.get_state(), random.getstate()
    compiled_states = [compiled.rnd_get_state(pointer) for pointer in pointers]
    np.random.seed(words)
    random.seed(seed)
    for number, pointer in enumerate(pointers):  # each its own seed, or they would repeat the numbers of the others
        compiled.rnd_seed(pointer, np.array([*words, number + 1], np.uint32).tobytes())
    try:
        yield
    finally:
        np.random.set_state(numpy_state)
        random.setstate(python_state)
        for pointer, state in zip(pointers, compiled_states):
            compiled.rnd_set_state(pointer, state)
