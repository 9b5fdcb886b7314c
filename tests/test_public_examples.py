"""Every public function has an example, which runs with the public names alone."""

import doctest
import inspect

import numpy as np
import pytest

import moobench
from moobench import indicators, operators

PUBLIC = [
    (module, name)
    for module in (moobench, operators, indicators)
    for name in module.__all__
    if name not in ("InputError", "__version__")
]


@pytest.mark.parametrize(("module", "name"), PUBLIC, ids=lambda value: getattr(value, "__name__", value))
def test_its_example(module, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"np": np, "Population": moobench.Population} | {key: getattr(module, key) for key in module.__all__}
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(getattr(module, name)), names, name, None, None)
    assert any(step.want for step in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0
