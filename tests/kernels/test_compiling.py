import os
import subprocess
import sys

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
