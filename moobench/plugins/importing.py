"""Importing captured code as Python would, if a script in its folder were the only one in this process.

Two folders may each have a `helper`. So a folder has a scope: its own modules, search path and working directory,
which are put in place while its code runs, and taken away afterwards.
"""

import importlib
import importlib.abc
import importlib.util
import linecache
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ExtensionFileLoader, ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from moobench.core.seeding import seeded
from moobench.errors import InputError, unknown
from moobench.plugins import stand_ins
from moobench.plugins.user_code import ALIAS, File, UserCode, is_library, is_reserved, library_folders
from moobench.tracebacks import user_errors

_STARTED, _IMPORTED_EARLIER = time.time(), frozenset(sys.modules)


class _TextLoader(importlib.abc.Loader):
    """Runs captured text, and so never a stale .pyc."""

    def __init__(self, file: File, filename: str) -> None:
        self.file, self._filename = file, filename

    def exec_module(self, module: ModuleType) -> None:
        text = self.file.text
        linecache.cache[self._filename] = len(text), None, text.splitlines(keepends=True), self._filename
        exec(compile(text, self._filename, "exec", dont_inherit=True), module.__dict__)


def _spec(name: str, file: File, filename: str) -> ModuleSpec | None:
    folders = [os.path.dirname(file.path)] if file.path.endswith("__init__.py") else None
    loader = _TextLoader(file, filename)
    return importlib.util.spec_from_file_location(name, file.path, loader=loader, submodule_search_locations=folders)


class _Scope(importlib.abc.MetaPathFinder):
    def __init__(self, folder: str) -> None:
        self.files: dict[str, File] = {}
        self.installed: dict[str, File] = {}
        self.private: dict[str, ModuleType] = {}  # copies of installed modules that this process holds outdated
        self._folder = folder
        self._names: set[str] = set()
        self._modules: dict[str, ModuleType] = {}
        self._path = [*sys.path, folder]  # last, so that a file that the code does not import hides nothing from us
        self._directory: str | None = None
        library_folders()  # now: finding them imports, which `find_spec` must not do

    def accepts(self, code: UserCode) -> bool:
        same_installed = self.installed.get(code.module, code.installed) == code.installed
        return same_installed and all(self.files.get(name, file) == file for name, file in code.files.items())

    def add(self, code: UserCode) -> None:
        self.files |= code.files
        self.installed |= {code.module: code.installed} if code.installed else {}
        self._names |= {name.rsplit(".", cut)[0] for name in code.files for cut in range(name.count(".") + 1)}

    def holds(self, code: UserCode) -> bool:
        return code.files.keys() <= self.files.keys() and (not code.installed or code.module in self.installed)

    def enter(self) -> None:
        self._host_modules, self._host_path, self._host_directory = self._take_modules(), sys.path[:], os.getcwd()
        sys.modules.update(self._modules)
        sys.path[:] = self._path
        sys.meta_path.insert(0, self)
        if self._directory:
            os.chdir(self._directory)

    def leave(self) -> None:
        sys.meta_path.remove(self)
        self._modules = self._take_modules()
        sys.modules.update(self._host_modules)
        added = [entry for entry in sys.path if entry not in self._path and is_library(entry)]  # by a library, for all
        self._path, sys.path[:] = sys.path[:], self._host_path + added
        self._directory = None if (directory := os.getcwd()) == self._host_directory else directory
        if self._directory:
            os.chdir(self._host_directory)

    def _take_modules(self) -> dict[str, ModuleType]:
        return {name: sys.modules.pop(name) for name in self._names if name in sys.modules}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name in self.files:
            return _spec(name, self.files[name], stand_ins.filename(name, self.files))
        if any(known.startswith(f"{name}.") for known in self.files):  # a folder without __init__.py
            spec = ModuleSpec(name, None, is_package=True)
            spec.submodule_search_locations = [os.path.join(self._folder, *name.split("."))]
            return spec
        found = None if is_reserved(name) and name not in self.installed else PathFinder.find_spec(name, path)
        if found and found.origin and (file := self.installed.get(name)) and file.text:
            return _spec(name, File(found.origin, file.text), found.origin)
        if found and self._is_own(found):
            self._names.add(name)
        return None

    def _is_own(self, spec: ModuleSpec) -> bool:
        """For modules that were not captured: those on a path that the code added, or whose names it computed."""
        if isinstance(spec.loader, ExtensionFileLoader):  # it cannot be loaded twice
            return False
        if "." in spec.name:
            return spec.name.rpartition(".")[0] in self._names
        home = os.path.dirname(next(iter(spec.submodule_search_locations or [spec.origin or ""])))
        own = [self._folder, *(entry for entry in sys.path if entry not in self._host_path)]
        return not is_library(home) and os.path.abspath(home) in map(os.path.abspath, own)


_scopes: dict[str, _Scope] = {}
_active: _Scope | None = None
_importing: list[str] = []  # the modules that `load` is in the middle of


def forget_imports() -> None:
    """Each experiment starts afresh, as a script does: a module may have read files that have changed since."""
    if _importing:
        raise InputError(
            f"{_importing[-1]} starts an experiment when it is imported; put that under if __name__ == '__main__':"
        )
    _scopes.clear()


def _switch(scope: _Scope | None) -> _Scope | None:
    global _active
    previous = _active
    if scope is not previous:
        if previous:
            previous.leave()
        _active = scope
        if scope:
            scope.enter()
    return previous


def _scope_of(code: UserCode) -> _Scope:
    scope = _scopes.get(code.folder)
    if scope is None or not (scope.holds(code) and scope.accepts(code)):
        previous = _switch(None)
        if scope is None or not scope.accepts(code):
            scope = _scopes[code.folder] = _Scope(code.folder)
        scope.add(code)
        _switch(previous)
    return scope


@contextmanager
def imports_of(code: UserCode) -> Iterator[None]:
    """Whatever runs the code does so within this, since a function may import when it is called."""
    previous = _switch(_scope_of(code))
    try:
        yield
    finally:
        _switch(previous)


def load(code: UserCode, attribute: str) -> Any:
    with imports_of(code), user_errors(f"importing {code.module.removeprefix(ALIAS)}"), seeded(0):
        scope = _scope_of(code)
        stand_ins.offer_to_children(scope.files)
        _importing.append(code.module.removeprefix(ALIAS))
        try:
            module = _installed_module(code, scope) if code.installed else importlib.import_module(code.module)
        finally:
            _importing.pop()
    if not hasattr(module, attribute):
        names = [name for name, value in vars(module).items() if not isinstance(value, ModuleType) and name[0] != "_"]
        raise InputError(unknown("name", attribute, names), "name")
    return getattr(module, attribute)


def _installed_module(code: UserCode, scope: _Scope) -> ModuleType:
    """Its captured text is what counts. This process may hold an older version, which is left as it is."""
    module, file = importlib.import_module(code.module), code.installed
    if not file or not file.text or _is_current(module, file.text):
        return module
    if code.module not in scope.private:
        path = module.__file__ or file.path
        spec: Any = _spec(code.module, File(path, file.text), path)
        sys.modules[code.module] = copy = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(copy)
        finally:
            sys.modules[code.module] = module
        scope.private[code.module] = copy
    return scope.private[code.module]


def _is_current(module: ModuleType, text: str) -> bool:
    if isinstance(loader := getattr(module, "__loader__", None), _TextLoader):
        return loader.file.text == text
    return module.__name__ not in _IMPORTED_EARLIER and Path(module.__file__ or "").stat().st_mtime < _STARTED


def may_be_outdated(module: str, path: Path) -> bool:
    """Whether this process may have imported the module before its file was last edited."""
    edited_unseen = module in _IMPORTED_EARLIER and not is_library(str(path))
    return edited_unseen or path.stat().st_mtime >= _STARTED
