"""The reference sets of other tools, rebuilt from their rules. docs/conventions.md lists them."""

from importlib import import_module

from moobench.problems.tool_sets.shapes import ToolSet

__all__ = ["ToolSet", "tool_set"]

_MODULES = {"platemo": "platemo", "pymoo": "pymoo", "jmetal": "jmetal", "jmetalpy": "jmetal"}


def tool_set(convention: str, problem: str, n_obj: int) -> ToolSet | None:
    """The tool's set for a built-in problem, or None if it has none that a rule gives. No other parameter moves one.

    >>> tool_set("platemo", "dtlz2", 3).build().shape
    (9870, 3)
    """
    return import_module(f"{__name__}.{_MODULES[convention]}").set_of(problem, n_obj)
