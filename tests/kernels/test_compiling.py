import os
import subprocess
import sys

import pytest

from moobench.kernels import compiling

SCRIPT = """
import sys, numba, numpy, moobench
numba.njit(lambda x: x**2, error_model="numpy", fastmath=sys.argv[1] == "fast")(1.0)
F, _ = moobench.get_problem("zdt4").evaluate(numpy.random.default_rng(1).random((2000, 10)))
sys.stdout.buffer.write(F.tobytes())
"""


def test_a_kernels_last_bits_do_not_depend_on_what_was_compiled_before(tmp_path):
    def objectives(earlier):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / earlier)}
        command = [sys.executable, "-c", SCRIPT, earlier]
        return subprocess.run(command, env=environment, capture_output=True, check=True).stdout

    assert objectives("fast") == objectives("strict") != b""


def _times(x):
    return x * 1234567


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Call a kernel as a new process would. Gives its answer, and whether it came from the cache."""
    monkeypatch.setattr(compiling, "cache_folder", lambda: tmp_path)

    def call(x=2):
        kernel = compiling.lean(_times)
        return kernel(x), bool(kernel.dispatcher.stats.cache_hits)

    assert [call(), call()] == [(2469134, False), (2469134, True)]
    return call


def _other_constant(data):
    return data.replace((1234567).to_bytes(4, "little"), (1234568).to_bytes(4, "little"))


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-40], lambda data: bytes(len(data))])
def test_a_damaged_cache_heals(load, tmp_path, ending, damage):
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(damage(file.read_bytes()))
    assert [load(), load()] == [(2469134, False), (2469134, True)]


def test_damaged_machine_code_is_not_run(load, tmp_path):
    (file,) = tmp_path.rglob("*.nbc")
    file.write_bytes(_other_constant(file.read_bytes()))
    assert load() == (2469134, False)


def test_code_for_other_types_is_not_run(load, tmp_path):
    load(0.5)
    of_integers, of_floats = sorted(tmp_path.rglob("*.nbc"))
    of_floats.write_bytes(of_integers.read_bytes())
    assert load(0.5) == (617283.5, False)


def test_a_cache_that_cannot_be_written_costs_only_time(load, tmp_path):
    (file,) = tmp_path.rglob("*.nbi")
    file.unlink()
    file.mkdir()
    assert load() == (2469134, False)
