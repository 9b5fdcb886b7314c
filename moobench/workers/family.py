"""A worker and all that it starts end together: when the command says so, and when the command dies, however it dies.

On POSIX they are a process group, and a pipe tells of the command's death. On Windows they are a job object.
"""

import os
import signal
import sys
import threading
from contextlib import suppress
from typing import Any

from moobench.workers.windows_job import WindowsJob

_WATCHER = ["/bin/sh", "-c", "read line; kill -s KILL 0"]


class ProcessGroup:
    def __init__(self) -> None:
        self._theirs, self._lifeline = os.pipe()
        self.token = str(self._theirs)
        # In a session of its own, Ctrl-C reaches the command alone, which then stops its workers.
        self.options: dict[str, Any] = {"pass_fds": [self._theirs], "start_new_session": True}

    def kill(self, leader: int) -> None:
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)

    def close(self) -> None:
        os.close(self._theirs)
        os.close(self._lifeline)

    @staticmethod
    def join(token: str) -> None:
        """In the worker. It must work while compiled code holds the interpreter, so no thread alone will do."""
        import fcntl

        lifeline = int(token)
        if not hasattr(fcntl, "F_SETSIG"):  # macOS
            os.posix_spawn(_WATCHER[0], _WATCHER, {}, file_actions=[(os.POSIX_SPAWN_DUP2, lifeline, 0)])
            return
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)

        def watch() -> None:  # for a command that died before the signal was set
            os.read(lifeline, 1)
            os.killpg(os.getpid(), signal.SIGKILL)

        threading.Thread(target=watch, daemon=True).start()


def family_kind() -> type[ProcessGroup | WindowsJob]:
    return WindowsJob if sys.platform == "win32" else ProcessGroup
