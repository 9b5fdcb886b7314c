"""A kernel that Python calls: numba's dispatcher for it, and its cache on disk."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numba.core import codegen, compiler, event, pythonapi
from numba.core.runtime import rtsys

from moobench.kernels.checked_cache import check_cache_of

_ARRAY_CLASS = "moobench_array_class"
binding.add_symbol(_ARRAY_CLASS, id(np.ndarray))


class _OptimisedOnce(codegen.JITCodeLibrary):
    """numba optimises each function, and then all of them together, which repeats the first step."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self.codegen._data_layout


class _DirectArrays(pythonapi.PythonAPI):
    """For each array that it returns, numba would call Python to unpickle the class: half the cost of a small call."""

    def serialize_object(self, value: Any) -> Any:
        return self.get_c_object(_ARRAY_CLASS) if value is np.ndarray else super().serialize_object(value)

    def unserialize(self, pointer: Any) -> Any:
        return pointer if getattr(pointer, "name", "") == _ARRAY_CLASS else super().unserialize(pointer)


class _Pipeline(compiler.Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        context = self.state.targetctx  # this function's own copy
        context.get_python_api = lambda builder: _DirectArrays(context, builder)
        self.state.library = _OptimisedOnce(context.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


def dispatcher_of(function: Callable[..., Any], options: Mapping[str, Any], folder: Path | None) -> Any:
    before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        dispatcher = numba.njit(cache=bool(folder), pipeline_class=_Pipeline, **options)(function)
    finally:
        numba.config.CACHE_DIR = before
    check_cache_of(dispatcher)
    _load_without_compiler(dispatcher)
    return dispatcher


def _load_without_compiler(dispatcher: Any) -> None:
    """Before it loads a function, numba imports all that it could compile, scipy's algebra too. Loading needs none."""
    cache: Any = getattr(dispatcher, "_cache", None)

    def load(signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with cache._guard_against_spurious_io_errors():
            return cache._load_overload(signature, context)

    if hasattr(cache, "_load_overload"):
        cache.load_overload = load


def address_of(dispatcher: Any, examples: tuple[Any, ...]) -> Any:
    if numba.config.DISABLE_JIT:
        return dispatcher  # which is the plain function
    kinds = tuple(map(numba.typeof, examples))
    could, dispatcher._can_compile = dispatcher._can_compile, True
    try:
        dispatcher.compile(kinds)
    finally:
        dispatcher._can_compile = could
    result = dispatcher.overloads[kinds]
    return result.library.get_pointer_to_function(result.fndesc.llvm_func_name)


class _Listener(event.Listener):
    def __init__(self, start: Callable[[Any], None], end: Callable[[], None]) -> None:
        self._start, self._end = start, end

    def on_start(self, happening: Any) -> None:
        self._start(happening.data)

    def on_end(self, _: Any) -> None:
        self._end()


def listen(start: Callable[[], None], end: Callable[[], None], compiles: Callable[[Any], None]) -> None:
    """`start` and `end` enclose any compiling or loading. `compiles` gets each function that was not in the cache."""
    event.register("numba:compiler_lock", _Listener(lambda _: start(), end))
    event.register("numba:compile", _Listener(lambda data: compiles(data["dispatcher"].py_func), lambda: None))
