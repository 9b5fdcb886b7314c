"""Stopping a function that has a loop of its own."""

import sys
import traceback
from collections.abc import Callable, Mapping
from types import FrameType
from typing import Any, NoReturn


class BudgetSpent(BaseException):
    """Unwinds a library's loop. It is no Exception, since libraries catch those to skip a failed point."""


def call_stoppable(function: Callable[..., Any], arguments: tuple[Any, ...], parameters: Mapping[str, Any]) -> Any:
    tracer = sys.gettrace()
    try:
        return function(*arguments, **parameters)
    finally:
        if sys.gettrace() is not tracer:
            sys.settrace(tracer)


def stop(insist: bool) -> NoReturn:
    """With `insist`, the exception is raised anew on the first line of a handler, so that a bare `except:` lets go."""
    if insist and (frames := _algorithms_frames()):
        for frame in frames:
            frame.f_trace = _raise_at_next_line
        sys.settrace(lambda *_: None)  # frames are traced only while there is a global tracer
    raise BudgetSpent("the run's budget is spent")


def _algorithms_frames() -> list[FrameType]:
    """None in another thread than its own: a pool's handlers must run, or the pool is waited for in vain."""
    frames: list[FrameType] = []
    for frame, _ in traceback.walk_stack(sys._getframe()):
        if frame.f_code is call_stoppable.__code__:
            return frames
        if not frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
            frames.append(frame)
    return []


def _raise_at_next_line(frame: FrameType, event: str, _: Any) -> Any:
    if event == "line":
        raise BudgetSpent("the run's budget is spent")
    return _raise_at_next_line
