"""A built-in algorithm as the text of a user's file.

The text is the built-in's own, with what it uses of its neighbours copied in, so that all of it can be edited.
Only the declarations change: the decorator becomes a docstring, and the parameters' types become plain ones.
"""

import ast
import inspect
import re
import sys
import textwrap
from collections import defaultdict
from importlib import import_module
from typing import Any

from moobench.algorithms import ALGORITHMS
from moobench.algorithms.entry import Algorithm
from moobench.catalogue.parameters import Parameter
from moobench.version import __version__

_WIDTH = 120
_PUBLIC = ("Population", "Run", "InputError", "operators")
_COPIED_FROM = ("moobench.algorithms.", "moobench.core.population")


def fork(name: str) -> str:
    entry = ALGORITHMS[name]
    source = _Source(entry.function.__module__)
    function = _function(name, entry, source)
    copier = _Copier()
    copier.need(source, _names_in(function) - {name})
    if any(parameter.choices for parameter in entry.parameters.values()):
        copier.imports["typing"].add("Literal")
    private = [module for module in copier.imports if module.startswith("moobench.")]
    blocks = "\n\n\n".join([*copier.blocks(), function, *_attributes(name, entry)])
    return f"{_docstring(name, entry, bool(private))}\n\n{blocks}\n"


class _Source:
    """The top level of a module: where each name comes from."""

    def __init__(self, module: str) -> None:
        self.module, self.text = module, inspect.getsource(import_module(module))
        self.definitions: dict[str, ast.stmt] = {}
        self.imported: dict[str, tuple[str, str]] = {}  # name: (module, what is imported from it, if anything)
        for node in ast.parse(self.text).body:
            match node:
                case ast.Import(names):
                    self.imported |= {one.asname or one.name: (ast.unparse(one), "") for one in names}
                case ast.ImportFrom(str(origin), names):
                    self.imported |= {one.name: (origin, one.name) for one in names}
                case ast.FunctionDef(name) | ast.ClassDef(name):
                    self.definitions[name] = node
                case ast.Assign(targets):
                    self.definitions |= dict.fromkeys(_names_in(ast.unparse(targets[0])), node)

    def lines(self, first: int, last: int | None) -> str:
        return "\n".join(self.text.split("\n")[first - 1 : last])

    def text_of(self, node: ast.stmt) -> str:
        return self.lines(min(part.lineno for part in [node, *getattr(node, "decorator_list", [])]), node.end_lineno)


class _Copier:
    """Gathers the definitions that some names need, each after those that it needs, and the imports that remain."""

    def __init__(self) -> None:
        self.imports: dict[str, set[str]] = defaultdict(set, {"numpy as np": set(), "moobench": {"Run"}})
        self._texts: list[str] = []
        self._seen: set[str] = set()
        self._aliases: set[str] = set()  # of array types

    def need(self, source: _Source, names: set[str]) -> None:
        for name, (module, member) in source.imported.items():
            if name not in names:
                continue
            if member in _PUBLIC:
                self.imports["moobench"].add(member)
            elif module == "moobench.arrays":
                self._aliases.add(member)
            elif module.startswith(_COPIED_FROM):
                self.need(_Source(module), {member})
            else:
                self.imports[module] |= {member} - {""}
        for name, node in source.definitions.items():
            if name in names and name in _PUBLIC:
                self.imports["moobench"].add(name)
            elif name in names and (text := source.text_of(node)) not in self._seen:
                self._seen.add(text)
                self.need(source, _names_in(text))
                self._texts.append(text)

    def blocks(self) -> list[str]:
        """The imports with the constants, then each function and class."""
        constants = [text for text in self._texts if isinstance(ast.parse(text).body[0], ast.Assign)]
        aliases = [" = ".join([*sorted(self._aliases), "np.ndarray"])] * bool(self._aliases)
        head = "\n\n".join(filter(None, [_imports(self.imports), "\n".join(aliases + constants)]))
        return [head, *(text for text in self._texts if text not in constants)]


def _names_in(text: str) -> set[str]:
    return {node.id for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Name)}


def _function(name: str, entry: Algorithm, source: _Source) -> str:
    node: Any = source.definitions[name]
    lines = [f"def {name}(", "    run: Run,", "    rng: np.random.Generator,"]
    lines += [_declaration(parameter) for parameter in entry.parameters.values()]
    lines += ["):", f'    """{entry.title}."""']
    if entry.check:
        lines.append(f"    {entry.check.__name__}(locals())")
    return "\n".join([*lines, source.lines(node.body[0].lineno, node.end_lineno)])


def _declaration(parameter: Parameter) -> str:
    kinds = [kind.__name__ for kind in (int, float, bool) if kind in parameter.parts]
    kinds += [f"Literal{parameter.choices}"] * bool(parameter.choices) + ["None"] * (parameter.default is None)
    line = f"    {parameter.name}: {' | '.join(kinds)} = {parameter.default!r},".replace("'", '"')
    beside = f"{line}  # {parameter.help}"
    return beside if len(beside) <= _WIDTH else f"    # {parameter.help}\n{line}"


def _attributes(name: str, entry: Algorithm) -> list[str]:
    lines = []
    if entry.objectives != (1, None):
        lines.append(f"{name}.objectives = {entry.objectives}  # the least and the most that it handles")
    if entry.status == "reconstruction":
        words = textwrap.wrap(entry.note, _WIDTH - 10, drop_whitespace=False, break_on_hyphens=False)
        lines += [
            f"{name}.reconstruction = (  # reports say so while this line stands",
            *(f"    {w!r}" for w in words),
            ")",
        ]
    return ["\n".join(lines)] * bool(lines)


def _docstring(name: str, entry: Algorithm, uses_private: bool) -> str:
    paragraphs = [f"{entry.title}: a fork of `{name}` from moobench {__version__}.", f"Source: {entry.citation}."]
    if entry.note:
        paragraphs.append(f"A reconstruction {entry.note}." if entry.status == "reconstruction" else entry.note)
    if uses_private:
        paragraphs.append("Its imports from `moobench.core` and `moobench.kernels` are not public, and may change.")
    return '"""' + "\n\n".join(textwrap.fill(text, _WIDTH - 3) for text in paragraphs) + '\n"""'


def _imports(imports: dict[str, set[str]]) -> str:
    """In the usual three groups: Python's, libraries', and ours."""
    groups: dict[tuple[bool, bool], list[str]] = defaultdict(list)
    for module, members in sorted(imports.items(), key=lambda item: (bool(item[1]), item[0])):
        package = re.split(r"[. ]", module)[0]
        line = f"from {module} import {', '.join(sorted(members))}" if members else f"import {module}"
        groups[package not in sys.stdlib_module_names, package == "moobench"].append(line)
    return "\n\n".join("\n".join(lines) for _, lines in sorted(groups.items()))
