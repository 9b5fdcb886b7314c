"""A worker process: it reads calls from standard input and answers on what was standard output."""

import os
import pickle
import signal
import sys
import threading
from importlib import import_module
from typing import IO, Any

_replies: list[IO[bytes]] = []
_said: set[str] = set()


def _reply(kind: str, value: Any = None) -> None:
    for stream in _replies:
        stream.write(pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL))
        stream.flush()


def start_the_clock() -> None:
    """A timeout counts from here, so imports and compiling do not use it up."""
    _reply("started")


def say_compiling() -> None:
    if "compiling" not in _said:
        _said.add("compiling")
        _reply("compiling")


def _die_with_parent(lifeline: int) -> None:
    """The pipe closes when the parent dies, however it dies. Whatever a user's code started goes too."""
    import fcntl

    if hasattr(fcntl, "F_SETSIG"):  # Linux can do it even while compiled code holds the interpreter
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)

    def watch() -> None:
        os.read(lifeline, 1)
        os.killpg(os.getpid(), signal.SIGKILL)

    threading.Thread(target=watch, daemon=True).start()


def serve(lifeline: int) -> None:
    if lifeline >= 0:
        _die_with_parent(lifeline)
    calls = os.fdopen(os.dup(0), "rb")
    _replies.append(os.fdopen(os.dup(1), "wb"))
    # A user's print and input must not reach the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    while calls.peek(1):
        target, arguments = pickle.load(calls)
        try:
            module, name = target.split(":")
            _reply("done", getattr(import_module(module), name)(*arguments))
        except (Exception, SystemExit, KeyboardInterrupt) as error:
            from moobench.tracebacks import own_traceback

            _reply("failed", own_traceback(error))
