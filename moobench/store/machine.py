"""The versions and the machine behind a result."""

import os
import platform
import re
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any

from moobench.version import __version__

_ASK_MACOS = ["/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string"]


def versions() -> dict[str, str]:
    libraries: dict[str, str] = {
        name: sys.modules[name].__version__ for name in ("numpy", "numba", "pymoo") if name in sys.modules
    }
    return {"moobench": __version__, "python": platform.python_version(), **libraries}


def _processor() -> str:
    """Its model. `platform` knows only the family: "arm" or "i386" on every Mac."""
    if sys.platform == "win32":
        import winreg

        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"HARDWARE\DESCRIPTION\System\CentralProcessor\0") as key:
            return winreg.QueryValueEx(key, "ProcessorNameString")[0]
    if sys.platform == "darwin":
        return subprocess.run(_ASK_MACOS, capture_output=True, text=True).stdout
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return model[1] if model else ""


@cache
def machine() -> dict[str, Any]:
    """No host or user name: results get published."""
    try:
        model = _processor().strip()
    except OSError:
        model = ""
    processor = model or platform.processor() or platform.machine()
    return {"system": f"{platform.system()} {platform.machine()}", "processor": processor, "cores": os.cpu_count()}
