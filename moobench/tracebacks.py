"""Errors in a user's code, shown without moobench's own frames."""

import ast
import importlib
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from moobench.errors import InputError

_PACKAGE = str(Path(__file__).parent)


def own_traceback(error: BaseException) -> str:
    """The traceback without moobench's frames, unless it has no others and so is a fault of moobench."""
    report = traceback.TracebackException.from_exception(error)
    machinery = (_PACKAGE, "<frozen", str(Path(importlib.__file__).parent), ast.__file__, traceback.__file__)
    own = [f for f in report.stack if not f.filename.startswith(machinery) and not f.filename.endswith("contextlib.py")]
    if isinstance(error, InputError) and not own:
        return str(error)
    if own or isinstance(error, SyntaxError):
        report.stack = traceback.StackSummary.from_list(own)
    return "".join(report.format()).rstrip()


@contextmanager
def user_errors(doing: str) -> Iterator[None]:
    """Run a user's code. What it prints stays out of the tables, and what it raises is bad input."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(f"{doing} failed:\n{own_traceback(error)}") from None
