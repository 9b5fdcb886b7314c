"""A user's own Python: captured as text once, so that every worker on any machine runs the same version."""

import ast
import importlib
import importlib.abc
import importlib.util
import linecache
import sys
import tokenize
from dataclasses import dataclass, field
from functools import cached_property
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from moobench.core.seeding import seeded
from moobench.digests import digest
from moobench.errors import InputError, unknown
from moobench.tracebacks import user_errors


@dataclass
class UserCode:
    module: str
    folder: str
    files: dict[str, tuple[str, str]] = field(default_factory=dict)  # module name: (path, text)
    installed: str = ""  # a fingerprint of a module that workers import for themselves

    @cached_property
    def digest(self) -> str:
        return digest({name: text for name, (_, text) in self.files.items()}, self.installed)


def capture(target: str, folder: Path) -> UserCode:
    """Read `file.py` or `package.module`, and the modules beside it that it imports."""
    if target.lower().endswith(".py"):
        path = (folder / Path(target.replace("\\", "/")).expanduser()).resolve()
        if not path.is_file():
            raise InputError(f"there is no file {folder / target}; its path counts from the experiment file", "name")
        # Under its own name it could shadow a library, as a random.py would.
        code = UserCode(f"moobench_user_{path.stem.replace('.', '_')}", str(path.parent))
        _collect(code, code.module, path)
        return code
    code = UserCode(target, str(folder.resolve()))
    _collect_named(code, target)
    if target not in code.files:
        with user_errors(f"importing {target}"):
            try:
                spec = importlib.util.find_spec(target)
            except (ModuleNotFoundError, ValueError):
                spec = None
        if spec is None:
            raise InputError(f"there is no module {target}; install it, or name a file as in mine.py:name", "name")
        origin = Path(spec.origin or "")
        code.installed = digest(_source(origin)) if origin.suffix == ".py" else target
    return code


def _source(path: Path) -> str:
    try:
        with tokenize.open(path) as file:
            return file.read()
    except (OSError, SyntaxError, UnicodeDecodeError) as error:
        raise InputError(f"cannot read {path} ({error}); save it as UTF-8", "name") from None


def _collect_named(code: UserCode, module: str) -> None:
    parts = module.split(".")
    if parts[0] in sys.stdlib_module_names or parts[0] == "moobench" or not all(parts):
        return
    for depth in range(1, len(parts) + 1):
        name, base = ".".join(parts[:depth]), Path(code.folder, *parts[:depth])
        path = next((path for path in (base / "__init__.py", base.with_suffix(".py")) if path.is_file()), None)
        if path and name not in code.files:
            _collect(code, name, path)


def _collect(code: UserCode, name: str, path: Path) -> None:
    text = _source(path)
    code.files[name] = str(path), text
    with user_errors(f"reading {path.name}"):
        tree = ast.parse(text, str(path))
    package = name.split(".") if path.name == "__init__.py" else name.split(".")[:-1]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if isinstance(node, ast.ImportFrom) and node.level else []
            for alias in node.names:
                _collect_named(code, ".".join(filter(None, [*above, getattr(node, "module", None), alias.name])))


class _Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Serves captured text in place of the files."""

    def __init__(self) -> None:
        self.files: dict[str, tuple[str, str]] = {}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name in self.files:
            return importlib.util.spec_from_file_location(
                name, origin := self.files[name][0], loader=self,
                submodule_search_locations=[str(Path(origin).parent)] if origin.endswith("__init__.py") else None,
            )  # fmt: skip
        is_folder = any(known.startswith(f"{name}.") for known in self.files)
        return ModuleSpec(name, None, is_package=True) if is_folder else None

    def exec_module(self, module: ModuleType) -> None:
        path, text = self.files[module.__name__]
        linecache.cache[path] = len(text), None, text.splitlines(keepends=True), path
        exec(compile(text, path, "exec"), module.__dict__)


_importer = _Importer()
_modules: dict[tuple[str, str, str], ModuleType] = {}


def load(code: UserCode, attribute: str) -> Any:
    if _importer not in sys.meta_path:
        sys.meta_path.insert(0, _importer)
    if code.folder not in sys.path:
        sys.path.append(code.folder)
    if (key := (code.folder, code.module, code.digest)) not in _modules:
        if any(_importer.files.get(name) != file for name, file in code.files.items()):
            for name in code.files:
                sys.modules.pop(name, None)
        _importer.files |= code.files
        with user_errors(f"importing {code.module.removeprefix('moobench_user_')}"), seeded(0):
            _modules[key] = importlib.import_module(code.module)
    if not hasattr(_modules[key], attribute):
        names = [name for name, value in vars(_modules[key]).items() if callable(value) and name[0] != "_"]
        raise InputError(unknown("name", attribute, names), "name")
    return getattr(_modules[key], attribute)
