"""What the user hears while work goes on. Outside a notebook, all of it goes to standard error."""

import logging
import sys
from typing import Any

_LIVE_SECONDS, _LOGGED_SECONDS = 0.2, 10  # between updates of a bar

log = logging.getLogger("moobench")

_announced: list[bool] = []


def announce_compiling() -> None:
    if not _announced:
        _announced.append(True)
        log.info("Compiling kernels for this machine. This happens once, and never counts in a run's time.")


def progress_bar(total: int, description: str, unit: str = "run", delay: float = 0) -> Any:
    """Shown to the command's users and in a notebook; a script sees it after setting the `moobench` logger to INFO."""
    from tqdm import tqdm

    settings: dict[str, Any] = {"total": total, "desc": description, "unit": unit, "smoothing": 0.02, "delay": delay}
    if _in_notebook():
        from moobench.workers.notebook_bar import NotebookBar

        return NotebookBar(**settings, disable=log.level > logging.INFO, mininterval=_LIVE_SECONDS)
    interval = _LIVE_SECONDS if sys.stderr.isatty() else _LOGGED_SECONDS
    return tqdm(**settings, file=sys.stderr, disable=not log.isEnabledFor(logging.INFO), mininterval=interval)


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return getattr(shell, "kernel", None) is not None
