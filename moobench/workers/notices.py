"""What the user hears while work goes on. All of it goes to standard error."""

import logging
import sys
from typing import Any

log = logging.getLogger("moobench")

_announced: list[bool] = []


def announce_compiling() -> None:
    if not _announced:
        _announced.append(True)
        log.info("Compiling kernels for this machine. This happens once, and never counts in a run's time.")


def progress_bar(total: int, description: str, unit: str = "run", delay: float = 0) -> Any:
    """Shown to the command's users; a script sees it after setting the `moobench` logger to INFO."""
    from tqdm import tqdm

    return tqdm(
        total=total,
        desc=description,
        unit=unit,
        file=sys.stderr,
        disable=not log.isEnabledFor(logging.INFO),
        mininterval=0.2 if sys.stderr.isatty() else 10,
        smoothing=0.02,
        delay=delay,
    )
