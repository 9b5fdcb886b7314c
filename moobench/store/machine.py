"""The versions and the machine behind a result."""

import os
import platform
import re
import sys
from functools import cache
from pathlib import Path
from typing import Any

from moobench.version import __version__


def versions() -> dict[str, str]:
    libraries: dict[str, str] = {
        name: sys.modules[name].__version__ for name in ("numpy", "numba", "pymoo") if name in sys.modules
    }
    return {"moobench": __version__, "python": platform.python_version(), **libraries}


@cache
def machine() -> dict[str, Any]:
    """No host or user name: results get published."""
    try:
        model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    except OSError:
        model = None
    processor = model[1] if model else platform.processor() or platform.machine()
    return {"system": f"{platform.system()} {platform.machine()}", "processor": processor, "cores": os.cpu_count()}
