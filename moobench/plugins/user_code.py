"""A user's own Python files: captured as text once, so that every worker on any machine runs the same version."""

import ast
import importlib.util
import os
import posixpath
import site
import sys
import sysconfig
import tokenize
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, NamedTuple

from moobench.digests import digest
from moobench.errors import InputError
from moobench.tracebacks import user_errors

ALIAS = "moobench_user_"  # before the name of a file that would otherwise hide a library, as random.py would
IMPORTERS = ("import_module", "__import__")

_HAS_DOCSTRING = (ast.Module, ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


class File(NamedTuple):
    path: str
    text: str


@dataclass
class UserCode:
    module: str
    folder: str
    files: dict[str, File] = field(default_factory=dict)  # by module name
    installed: File | None = None  # a module that workers find for themselves; a compiled one has no text
    place: str = ""  # a file's folder, as the experiment gives it: the same text elsewhere may read other data
    text_digest: str = ""  # what stood for the code in the keys of moobench 0.1.0

    @cached_property
    def digest(self) -> str:
        """Comments, docstrings and layout do not change it."""
        own = {"" if name == self.module else name: meaning(file.text) for name, file in self.files.items()}
        return digest(own, meaning(self.installed.text) if self.installed else "", self.place)


@cache
def meaning(text: str) -> str:
    return tree_digest(ast.parse(text))


def tree_digest(tree: ast.AST) -> str:
    """It strips the tree of docstrings, and walks it without recursion, since generated formulas nest deeply."""
    for node in ast.walk(tree):
        if isinstance(node, _HAS_DOCSTRING) and ast.get_docstring(node, clean=False) is not None:
            del node.body[0]
    return digest([_outline(node) for node in ast.walk(tree)])


def meaning_of(path: Path) -> str:
    """For a file that may never be imported, and so need not be sound."""
    try:
        return meaning(_source(path))
    except (SyntaxError, ValueError):
        return ""


def _outline(node: ast.AST) -> Any:
    """A node's own values, and a mark for each child. Empty fields are left out: each Python adds some."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    fields = {
        name: value if isinstance(value, list) else [value]
        for name, value in ast.iter_fields(node)
        if value is not None
    }
    return type(node).__name__, {
        name: ["*" if isinstance(value, ast.AST) else ascii(value) for value in values]
        for name, values in fields.items()
        if values
    }


@cache
def library_folders() -> tuple[str, ...]:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages(), str(Path(__file__).parent.parent)]
    return tuple({os.path.join(os.path.realpath(folder), "") for folder in folders})


def is_library(path: str) -> bool:
    """Whether the path lies in Python itself, in an installed package or in moobench."""
    return os.path.join(os.path.realpath(path), "").startswith(library_folders())


def is_reserved(module: str) -> bool:
    return (top := module.partition(".")[0]) in sys.stdlib_module_names or top == "moobench"


def capture(target: str, folder: Path) -> UserCode:
    """Read `file.py` or `package.module`, and the modules beside it that it imports."""
    if target.lower().endswith(".py"):
        return _capture_file(target, folder)
    found, as_released = _Finder(folder.resolve()), _Finder(folder.resolve(), as_released=True)
    found.follow(target)
    as_released.follow(target)
    code, installed = UserCode(target, str(found.folder), found.files), ""
    if target not in code.files:
        origin = _installed_origin(target)
        code.installed = File(origin, _source(Path(origin)) if origin.endswith(".py") else "")
        installed = digest(code.installed.text) if origin.endswith(".py") else target
        with user_errors(f"reading {target}"):
            ast.parse(code.installed.text, origin)
    code.text_digest = digest(as_released.texts, installed)
    return code


def _capture_file(target: str, folder: Path) -> UserCode:
    path = (folder / Path(target.replace("\\", "/")).expanduser()).resolve()
    if not path.is_file():
        raise InputError(f"there is no file {folder / target}; its path counts from the experiment file", "name")
    alias, spec = ALIAS + path.stem.replace(".", "_"), PathFinder.find_spec(path.stem)
    hides_a_library = is_reserved(path.stem) or bool(spec and spec.origin and is_library(spec.origin))
    name = alias if hides_a_library or "." in path.stem or path.stem in ("__main__", "__init__") else path.stem
    found, as_released = _Finder(path.parent, hidden=path.stem), _Finder(path.parent, as_released=True)
    found.read(name, path)
    as_released.read(alias, path)
    place = posixpath.normpath(posixpath.dirname(target.replace("\\", "/")))
    return UserCode(name, str(path.parent), found.files, None, place, digest(as_released.texts, ""))


def _installed_origin(target: str) -> str:
    with user_errors(f"importing {target}"):
        try:
            spec = importlib.util.find_spec(target)
        except (ModuleNotFoundError, ValueError):
            spec = None
    if spec is None:
        raise InputError(f"there is no module {target}; install it, or name a file as in mine.py:name", "name")
    return spec.origin or ""


def _source(path: Path) -> str:
    try:
        with tokenize.open(path) as file:
            return file.read()
    except (OSError, SyntaxError, UnicodeDecodeError) as error:
        raise InputError(f"cannot read {path} ({error}); save it as UTF-8", "name") from None


def imported_by(node: ast.AST, package: list[str]) -> Iterator[str]:
    """The dotted names that a statement or call imports. The last part of one need not be a module."""
    match node:
        case ast.Import(names):
            yield from (alias.name for alias in names)
        case ast.ImportFrom(module, names, level):
            above = package[: len(package) + 1 - level] if level else []
            yield from (".".join(filter(None, [*above, module, alias.name])) for alias in names)
        case ast.Call(ast.Name(called) | ast.Attribute(attr=called), [ast.Constant(str(module)), *_]):
            if called in IMPORTERS:
                yield module


class _Finder:
    """Follows imports from file to file within one folder."""

    def __init__(self, folder: Path, hidden: str = "", as_released: bool = False) -> None:
        self.folder = folder
        self.files: dict[str, File] = {}
        self._hidden = hidden  # the first file: an import of its name means itself, or the library that it would hide
        self._as_released = as_released  # find just what moobench 0.1.0 did, to recognise its runs

    @property
    def texts(self) -> dict[str, str]:
        return {name: file.text for name, file in self.files.items()}

    def follow(self, module: str) -> None:
        parts = module.split(".")
        if is_reserved(module) or parts[0] == self._hidden or not all(parts):
            return
        for depth in range(1, len(parts) + 1):
            name, base = ".".join(parts[:depth]), Path(self.folder, *parts[:depth])
            path = next(filter(self._is_file, (base / "__init__.py", base.with_suffix(".py"))), None)
            if path and name not in self.files:
                self.read(name, path)

    def read(self, name: str, path: Path) -> None:
        self.files[name] = File(str(path), text := _source(path))
        with user_errors(f"reading {path.name}"):
            tree = ast.parse(text, str(path))
        package = name.split(".") if path.name == "__init__.py" else name.split(".")[:-1]
        for node in ast.walk(tree):
            if not (self._as_released and isinstance(node, ast.Call)):
                for module in imported_by(node, package):
                    self.follow(module)

    def _is_file(self, path: Path) -> bool:
        """Python's imports heed case, even on a disk that does not."""
        if not path.is_file():
            return False
        steps = [step for step in (path, *path.parents) if self.folder in step.parents]
        return self._as_released or all(step.name in os.listdir(step.parent) for step in steps)
