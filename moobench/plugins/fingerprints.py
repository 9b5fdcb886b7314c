"""A fingerprint of a live object, such as a notebook's function, that is the same in the next session.

It covers the user's own code, and every value that the code can reach: defaults, closures, globals and attributes.
A library's code counts by its name and version. Line numbers, comments, docstrings and addresses do not count.
"""

import copyreg
import dis
import hashlib
import importlib.util
import random
import sys
from collections.abc import Iterable
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from moobench.digests import digest
from moobench.kernels.compiling import Kernel
from moobench.plugins.user_code import capture, is_library, meaning_of

_ATOMS = (type(None), bool, int, float, complex, str, bytes, range, type(...))
# What Python keeps in a module or a class for its own use.
_HOUSEKEEPING = frozenset(
    "__builtins__ __cached__ __dict__ __doc__ __file__ __firstlineno__ __loader__ __path__ __slotnames__ __spec__ "  # noqa: SIM905
    "__static_attributes__ __warningregistry__ __weakref__ _abc_impl __annotations__ "
    "__annotate_func__ __annotations_cache__".split()
)


def numpy_generator() -> Any:
    return np.random.random.__self__  # type: ignore[attr-defined]


def python_generator() -> Any:
    return random.random.__self__  # type: ignore[attr-defined]


# `from random import random` names a method of one of these. Each run seeds them, so their state does not count.
GLOBAL_GENERATORS = {id(find()): find for find in (numpy_generator, python_generator)}


def is_own(module_name: str | None) -> bool:
    """Whether a module is the user's, rather than a library's."""
    module = sys.modules.get(module_name or "")
    if module is None or module_name == "__main__":
        return True
    path = getattr(module, "__file__", None)
    return bool(path and path.endswith(".py") and not is_library(path))


class Fingerprint:
    def __init__(self, thing: Any) -> None:
        self.modules: dict[str, ModuleType] = {}  # the user's own that it reaches
        self.unsendable: list[str] = []  # what cannot be pickled, each with the variable that holds it
        self.imports: set[str] = set()  # the dotted names of what it takes from libraries
        self.words: set[str] = set()  # the names and strings in the user's code
        self._hash = hashlib.sha256()
        self._seen: dict[int, tuple[int, Any]] = {}  # the object is kept, or its id might be used again
        self._variable = ""
        self._add(thing)
        self.digest = self._hash.hexdigest()[:16]

    def _write(self, *words: Any) -> None:
        self._hash.update(ascii(words).encode())

    def _add_all(self, values: Iterable[Any]) -> None:
        for value in values:
            self._add(value)
        self._write("end")

    def _add_named(self, namespace: Iterable[tuple[str, Any]]) -> None:
        outer = self._variable
        for self._variable, value in sorted(namespace, key=lambda pair: pair[0]):
            self._write(self._variable)
            self._add(value)
        self._variable = outer

    def _add(self, value: Any) -> None:
        kind = type(value)
        if kind in _ATOMS:
            self.words |= {value} if kind is str else set()
            self._write(hex(value) if kind is int else value, kind.__name__)
        elif isinstance(value, np.dtype | np.generic):
            self._write(repr(value))
        elif kind is tuple:
            self._write("tuple")
            self._add_all(value)
        elif kind in (set, frozenset):  # their order differs from process to process
            self._write("set", sorted(self._apart(item) for item in value))
        elif id(value) in GLOBAL_GENERATORS:
            self._write(kind.__name__)
        elif id(value) in self._seen:
            self._write("again", self._seen[id(value)][0])
        else:
            self._seen[id(value)] = len(self._seen), value
            self._add_new(value, kind)

    def _apart(self, value: Any) -> str:
        whole, seen = self._hash, self._seen
        self._hash, self._seen = hashlib.sha256(), dict(seen)
        self._add(value)
        own, self._hash, self._seen = self._hash.hexdigest(), whole, seen
        return own

    def _add_new(self, value: Any, kind: type) -> None:
        self._write(kind.__name__)
        if kind is list:
            self._add_all(value)
        elif kind in (dict, MappingProxyType):
            self._add_all(value.items())
        elif kind is np.ndarray and not value.dtype.hasobject:
            self._write(value.dtype.descr, value.shape)
            self._hash.update(value.tobytes())
        elif kind is CodeType:
            self._add_code(value)
        elif kind is FunctionType:
            self._add_function(value)
        elif isinstance(value, ModuleType):
            self._add_namespace(value.__name__, value.__name__, value)
        elif isinstance(value, type):
            if self._add_namespace(value.__module__, value.__qualname__, value):
                self._add_all(value.__bases__)
        elif isinstance(value, property):
            self._add_all((value.fget, value.fset))
        elif kind is Kernel or (kind.__module__.startswith("numba.") and hasattr(value, "py_func")):
            self._add_all((value.py_func, getattr(value, "targetoptions", None)))
        elif kind.__module__ in ("functools", "builtins") and hasattr(value, "__wrapped__"):  # caches, static methods
            self._add(value.__wrapped__)
        else:
            self._add_as_pickled(value)

    def _add_origin(self, module_name: str | None, name: str) -> bool:
        """Returns whether the thing is the user's own, so that its contents count."""
        if own := is_own(module_name):
            if module_name in sys.modules and module_name != "__main__":
                self.modules[module_name] = sys.modules[module_name]
            self._write(name)
        else:
            self.imports.add(str(module_name) if name == module_name else f"{module_name}.{name.partition('.')[0]}")
            package = (module_name or "").partition(".")[0]
            version = vars(sys.modules[package]).get("__version__") if package in sys.modules else None
            self._write(module_name, name, None if package == "moobench" else str(version))
        return own

    def _add_namespace(self, module_name: str, name: str, holder: Any) -> bool:
        if own := self._add_origin(module_name, name):
            self._add_named((key, value) for key, value in vars(holder).items() if key not in _HOUSEKEEPING)
        return own

    def _add_function(self, function: FunctionType) -> None:
        code, cells = function.__code__, function.__closure__ or ()
        # `functools.wraps` can give a function any module's name, but not its globals.
        if self._add_origin(function.__globals__.get("__name__"), code.co_qualname):
            names = dict.fromkeys(_global_names(code))
            self._add_all((code, function.__defaults__, function.__kwdefaults__, vars(function)))
            self._add_named((name, function.__globals__[name]) for name in names if name in function.__globals__)
        elif "<" in code.co_qualname:  # a lambda or an inner function, which its name does not tell apart
            self._add_all((code, function.__defaults__, function.__kwdefaults__))
        self._add_named((name, cell.cell_contents) for name, cell in zip(code.co_freevars, cells) if _is_set(cell))

    def _add_code(self, code: CodeType) -> None:
        arguments = code.co_argcount + code.co_kwonlyargcount
        self._write(code.co_argcount, code.co_varnames[:arguments], code.co_exceptiontable)
        for instruction in dis.get_instructions(code):
            self._write(instruction.opname)
            is_constant = instruction.opcode in dis.hasconst  # Python 3.11 does not look up the names of keywords
            self._add(code.co_consts[instruction.arg or 0] if is_constant else instruction.argval)
            if instruction.opname == "IMPORT_NAME":
                self._write(own_files_digest(instruction.argval))
                self.imports.add(imported := instruction.argval)
            elif instruction.opname == "IMPORT_FROM":
                self.imports.add(f"{imported}.{instruction.argval}")

    def _add_as_pickled(self, value: Any) -> None:
        try:
            reduce = copyreg.dispatch_table.get(type(value))
            parts = reduce(value) if reduce else value.__reduce_ex__(4)
        except Exception:
            self.unsendable.append(f"{self._variable or 'something'} (a {type(value).__name__})")
            return
        if isinstance(parts, str):
            self._write(getattr(value, "__module__", None), parts)
        else:  # the fourth and fifth parts are iterators over its items
            self._add_all([*parts[:3], *(list(items or ()) for items in parts[3:5])])


def own_files_digest(module_name: str) -> str:
    """For a module that workers import from the disk: what it is there, if it is the user's."""
    top = module_name.partition(".")[0]
    try:
        spec = importlib.util.find_spec(top) if top else None
    except (ImportError, ValueError):
        return ""
    place = spec and next(iter(spec.submodule_search_locations or [spec.origin or ""]), None)
    if not place or not Path(place).exists() or is_library(place):
        return ""
    if Path(place).is_file():
        return capture(top, Path(place).parent).digest
    return digest([meaning_of(path) for path in sorted(Path(place).rglob("*.py"))])


def _global_names(code: CodeType) -> Iterable[str]:
    for instruction in dis.get_instructions(code):
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield instruction.argval
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _is_set(cell: Any) -> bool:
    try:
        cell.cell_contents  # noqa: B018
    except ValueError:
        return False
    return True
