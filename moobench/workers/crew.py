"""Worker processes, each watched by one thread, so that a crash or a timeout costs exactly the call that caused it."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any, NamedTuple

from moobench.workers.notices import announce_compiling

_SINGLE_THREADED = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
_START = "import sys; sys.path[:] = sys.argv[2:]; from moobench.workers.worker import serve; serve(int(sys.argv[1]))"
_POSIX = os.name == "posix"
_IDLE_SECONDS = 60


class Failure(NamedTuple):
    reason: str


class _Worker:
    def __init__(self) -> None:
        theirs, self._lifeline = os.pipe()
        self._process: Any = subprocess.Popen(
            [sys.executable, "-c", _START, str(theirs if _POSIX else -1), *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_SINGLE_THREADED | os.environ,
            pass_fds=[theirs] if _POSIX else [],
            start_new_session=True,  # Ctrl-C reaches the command alone, which then stops its workers
        )
        os.close(theirs)
        self._timed_out = False
        self.lost = False

    def call(self, target: str, arguments: tuple[Any, ...], timeout: float | None) -> Any:
        timer = None
        try:
            self._process.stdin.write(pickle.dumps((target, arguments), pickle.HIGHEST_PROTOCOL))
            self._process.stdin.flush()
            while True:
                kind, value = pickle.load(self._process.stdout)
                if kind in ("done", "failed"):
                    return value if kind == "done" else Failure(value)
                if kind == "compiling":
                    announce_compiling()
                elif timeout:
                    timer = threading.Timer(timeout, self._time_out)
                    timer.daemon = True
                    timer.start()
        except (EOFError, OSError, pickle.UnpicklingError):
            self.kill()
            return Failure(f"stopped at the timeout of {timeout:g} s" if self._timed_out else self._cause_of_death())
        finally:
            if timer:
                timer.cancel()
                timer.join()

    def _time_out(self) -> None:
        self._timed_out = True
        self.kill()

    def _cause_of_death(self) -> str:
        status = self._process.wait()
        if status >= 0:
            return f"its worker process exited with status {status}"
        return f"its worker process was killed ({signal.strsignal(-status)})" + (
            "; it may have run out of memory" if status == -9 else ""
        )

    def kill(self) -> None:
        self.lost = True
        if self._process.returncode is None:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL) if _POSIX else self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        os.close(self._lifeline)
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()


class Crew:
    """Starts a worker whenever a call finds none free."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._free: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._dismissed = False
        self._calls = 0
        self._reaping = False

    def call(self, target: str, arguments: tuple[Any, ...], timeout: float | None) -> Any:
        with self._lock:
            if self._dismissed:
                return Failure("the command was stopped")
            worker = self._free.pop() if self._free else _Worker()
            self._busy.add(worker)
            self._calls += 1
        try:
            return worker.call(target, arguments, timeout)
        except BaseException:
            worker.kill()
            raise
        finally:
            with self._lock:
                self._busy.remove(worker)
                worker.close() if worker.lost else self._free.append(worker)

    def dismiss(self) -> None:
        with self._lock:
            self._dismissed = True
            for worker in self._busy:
                worker.kill()
            self._close_free()

    def _close_free(self) -> None:
        while self._free:
            self._free.pop().close()

    def reap_when_idle(self, calls: int | None = None) -> None:
        """On a cluster the command may die unnoticed, so workers that get no more calls are ended."""
        with self._lock:
            if calls is None and self._reaping:
                return
            self._reaping = calls != self._calls or bool(self._busy)
            if not self._reaping:
                self._close_free()
                return
            timer = threading.Timer(_IDLE_SECONDS, self.reap_when_idle, [self._calls])
            timer.daemon = True
            timer.start()
