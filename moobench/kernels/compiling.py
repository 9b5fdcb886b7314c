"""The `kernel` decorator, its cache on disk, and the clock that keeps compiling out of a run's time."""

import gc
import os
import tempfile
import threading
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from numba.core import event

from moobench.digests import digest_code
from moobench.kernels.checked_cache import check_cache_of

Function = TypeVar("Function", bound=Callable[..., Any])

UNCONVERTED = (TypeError, AttributeError, IndexError, ZeroDivisionError)  # on the way into an exact kernel
_ROOMY_FRAME = 2**15  # words
_converting = threading.Lock()


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    # Compiled code is loaded from here, so the folder must not be somebody else's.
    return not hasattr(os, "getuid") or folder.stat().st_uid == os.getuid()


@cache
def cache_folder() -> Path | None:
    """Where compiled kernels are kept: outside the install, which may be read-only.

    numba notices a change only in a kernel's own file, not in those of the kernels that it calls,
    so the folder is named after all the shared ones.
    """
    user = os.getuid() if hasattr(os, "getuid") else ""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for root in (chosen, platformdirs.user_cache_dir("moobench"), Path(tempfile.gettempdir(), f"moobench-{user}")):
        if root and _writable(Path(root)) and _writable(folder := Path(root, f"kernels-{digest_code('kernels')}")):
            return folder
    return None


def _compile(function: Function, **options: Any) -> Function:
    folder, before = cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        compiled = numba.njit(cache=bool(folder), error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    finally:
        numba.config.CACHE_DIR = before
    check_cache_of(compiled)
    return compiled


def kernel(function: Function) -> Function:
    """Compile on first use.

    Never with `fastmath`: numba builds helpers such as `x**2` once, with the flags of the first kernel to need them,
    so a run's last bits would depend on what had been compiled before.
    """
    return _compile(function, _nrt=True)


def lean(function: Function) -> Function:
    """A kernel that makes no array. It needs no reference counts, which halves the cost of calling it."""
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A small lean kernel for inner loops, where a call would cost more than the work."""
    return _compile(function, _nrt=False, forceinline=True)


def exact(compiled: Any) -> Callable[..., Any]:
    """Make a kernel raise TypeError for argument types that it was not yet given through `call_converted`.

    For small kernels that are called often, where checks in Python would cost more than the work. This way numba's
    own dispatch checks the types, at no cost, and the kernel checks the values.
    """
    compiled._can_compile = False
    compiled._search_new_conversions = _refuse  # numba would take 100 us to look for a way, and word its refusal
    return compiled


def _refuse(*_: Any) -> None:
    raise TypeError("the kernel takes other types")


def call_converted(compiled: Any, *arguments: Any) -> Any:
    """Call an exact kernel with arguments that are known to have the right types."""
    with _converting:
        compiled._can_compile = True
        try:
            return compiled(*arguments)
        finally:
            compiled._can_compile = False


def with_roomy_stack(function: Function) -> Function:
    """For a Python function under which kernels compile.

    CPython maps a new block of its stack, and frees it, whenever a call crosses the end of the last. At some depths
    that costs the compiler a fifth of its time. A large frame gets a large block, and leaves half of it free.
    """
    function.__code__ = function.__code__.replace(co_stacksize=_ROOMY_FRAME)
    return function


class CompileClock(event.Listener):
    """Adds up the time that numba spends compiling, or loading from its cache."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self.beforehand: Callable[[], None] = lambda: None
        self.afterwards: Callable[[], None] = lambda: None
        self._depth = 0
        self._since = 0.0
        self._collecting = False

    def on_start(self, _: Any) -> None:
        self._depth += 1
        if self._depth == 1:
            self._since, self._collecting = time.perf_counter(), gc.isenabled()
            gc.disable()  # looking for garbage among the compiler's objects takes a tenth of its time
            self.beforehand()

    def on_end(self, _: Any) -> None:
        self._depth -= 1
        if self._depth == 0:
            self.afterwards()
            if self._collecting:
                gc.enable()
            self.seconds += time.perf_counter() - self._since


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce = announce

    def on_start(self, _: Any) -> None:
        self._announce()

    def on_end(self, _: Any) -> None:
        pass


def on_compile(announce: Callable[[], None]) -> None:
    """Call `announce` whenever a kernel is not in the cache."""
    event.register("numba:compile", _Announcer(announce))


compile_clock = CompileClock()
event.register("numba:compiler_lock", compile_clock)
