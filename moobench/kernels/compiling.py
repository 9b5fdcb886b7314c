"""The `kernel` decorator, its cache on disk, and the clock that keeps compiling out of a run's time."""

import gc
import os
import tempfile
import threading
import time
from collections.abc import Callable
from functools import cache, cached_property, update_wrapper
from pathlib import Path
from typing import Any, TypeVar

import platformdirs

from moobench.digests import digest_code

Function = TypeVar("Function", bound=Callable[..., Any])
Address = Any  # of a kernel's machine code

UNCONVERTED = (TypeError, AttributeError, IndexError, ZeroDivisionError)  # on the way into an exact kernel
_ROOMY_FRAME = 2**15  # words
_converting = threading.Lock()
_announcers: list[Callable[[Any], None]] = []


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
    name, user = f"kernels-{digest_code('kernels', 'problems')}", os.getuid() if hasattr(os, "getuid") else ""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for root in (chosen, platformdirs.user_cache_dir("moobench"), Path(tempfile.gettempdir(), f"moobench-{user}")):
        if root and _writable(Path(root)) and _writable(folder := Path(root, name)):
            return folder
    return None


class Kernel:
    """Stands for a function's compiled form. numba is imported only once one is called: many processes call none."""

    __slots__ = ("__call__", "__dict__", "__weakref__")  # each has its own __call__, so no Python stands in between

    def __init__(self, function: Callable[..., Any], options: dict[str, Any], is_exact: bool, is_kept: bool) -> None:
        update_wrapper(self, function)
        self.py_func, self.targetoptions, self._is_exact, self._is_kept = function, options, is_exact, is_kept
        self.__call__: Callable[..., Any] = self._first_call

    def _first_call(self, *arguments: Any, **keywords: Any) -> Any:
        self.__call__ = self.dispatcher
        return self(*arguments, **keywords)

    @cached_property
    def dispatcher(self) -> Any:
        with compile_clock:
            folder = cache_folder() if self._is_kept else None
            dispatcher = start_numba().dispatcher_of(self.py_func, self.targetoptions, folder)
        if self._is_exact:
            dispatcher._can_compile = False
            dispatcher._search_new_conversions = _refuse  # numba would take 100 us to look for a way, and word it
        return dispatcher

    @cached_property
    def _numba_type_(self) -> Any:
        from moobench.kernels.linking import callee_type

        return callee_type(self.py_func, self.targetoptions)

    def __reduce__(self) -> Any:
        if self._is_kept and self.py_func.__module__.startswith("moobench."):
            return self.py_func.__qualname__
        return Kernel, (self.py_func, self.targetoptions, self._is_exact, self._is_kept)


def _kernel(function: Any, is_kept: bool = True, **options: Any) -> Any:
    return Kernel(function, {"error_model": "numpy", "no_cfunc_wrapper": True, **options}, False, is_kept)


def kernel(function: Function) -> Function:
    """Compile on first use.

    Never with `fastmath`: numba builds helpers such as `x**2` once, with the flags of the first kernel to need them,
    so a run's last bits would depend on what had been compiled before.
    """
    return _kernel(function, _nrt=True)


def lean(function: Function) -> Function:
    """A kernel that makes no array. It needs no reference counts, which halves the cost of calling it."""
    return _kernel(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A small lean kernel for inner loops, where a call would cost more than the work."""
    return _kernel(function, _nrt=False, forceinline=True)


def passing_kernel(function: Function) -> Function:
    """A kernel that is not kept on disk, since it calls a user's function: the cache would miss a change in that."""
    return _kernel(function, is_kept=False, _nrt=True)


def exact(compiled: Any) -> Callable[..., Any]:
    """Make a kernel raise TypeError for argument types that it was not yet given through `call_converted`.

    For small kernels that are called often, where checks in Python would cost more than the work. This way numba's
    own dispatch checks the types, at no cost, and the kernel checks the values.
    """
    return Kernel(compiled.py_func, compiled.targetoptions, True, True)


def _refuse(*_: Any) -> None:
    raise TypeError("the kernel takes other types")


def call_converted(compiled: Any, *arguments: Any) -> Any:
    """Call an exact kernel with arguments that are known to have the right types."""
    with _converting:
        compiled.dispatcher._can_compile = True
        try:
            return compiled(*arguments)
        finally:
            compiled.dispatcher._can_compile = False


def address_of(compiled: Any, *examples: Any) -> Address:
    """For `call_at`, which must give it arguments of just the examples' types: nothing checks that."""
    with compile_clock:
        return start_numba().address_of(compiled.dispatcher, examples)


class _CallAt:
    """In a kernel, `call_at(address, ...)` calls another that returns nothing.

    So one loop, compiled once, serves every problem and every step. numba's first-class functions would do the same,
    but return to Python to find the address whenever one is passed in.
    """

    def __call__(self, address: Address, *arguments: Any) -> None:
        address(*arguments)  # under NUMBA_DISABLE_JIT

    @cached_property
    def _numba_type_(self) -> Any:
        from moobench.kernels.linking import call_at_type

        return call_at_type()


call_at = _CallAt()


def with_roomy_stack(function: Function) -> Function:
    """For a Python function under which kernels compile.

    CPython maps a new block of its stack, and frees it, whenever a call crosses the end of the last. At some depths
    that costs the compiler a fifth of its time. A large frame gets a large block, and leaves half of it free.
    """
    function.__code__ = function.__code__.replace(co_stacksize=_ROOMY_FRAME)
    return function


class CompileClock:
    """Adds up the time that goes into compiling, or loading from the cache."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self.beforehand: Callable[[], None] = lambda: None
        self.afterwards: Callable[[], None] = lambda: None
        self._depth = 0
        self._since = 0.0
        self._collecting = False

    def __enter__(self) -> None:
        self._depth += 1
        if self._depth == 1:
            self._since, self._collecting = time.perf_counter(), gc.isenabled()
            gc.disable()  # looking for garbage among the compiler's objects takes a tenth of its time
            self.beforehand()

    def __exit__(self, *_: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self.afterwards()
            if self._collecting:
                gc.enable()
            self.seconds += time.perf_counter() - self._since


def on_compile(announce: Callable[[Any], None]) -> None:
    """Call `announce` with each function that numba is about to compile, since it is not in the cache."""
    _announcers.append(announce)


def _announce(function: Any) -> None:
    for announce in _announcers:
        announce(function)


@cache
def start_numba() -> Any:
    """From here on the clock counts all of numba's compiling, that of a user's functions too."""
    from moobench.kernels import dispatching

    dispatching.listen(compile_clock.__enter__, compile_clock.__exit__, _announce)
    return dispatching


compile_clock = CompileClock()
