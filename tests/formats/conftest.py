import logging

import numpy as np
import pytest

from moobench.formats.fronts import read_runs
from moobench.formats.fronts.reading import Options, Source


@pytest.fixture
def load(tmp_path, caplog):
    """Read a file as `import` does: from text, from bytes, or from a function that writes to a path."""
    caplog.set_level(logging.INFO, "moobench")

    def read(content, name="front.csv", n_obj=2, problem="zdt1", **options):
        path = tmp_path / name
        if callable(content):
            content(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_runs(path, Source(name, np.ones(n_obj), Options(**options), True, lambda n: n.lower() == problem))

    return read


@pytest.fixture
def points(load):
    return lambda *arguments, **options: [front.F.tolist() for front in load(*arguments, **options)]
