"""A timeout that can stand still, as it does while kernels compile."""

import threading
import time
from collections.abc import Callable


class Countdown:
    """Calls `expire` in a thread once it has run for `seconds`. With None it never does."""

    def __init__(self, seconds: float | None, expire: Callable[[], None]) -> None:
        self._left, self._expire = seconds, expire
        self._started = False
        self._since = 0.0
        self._timer: threading.Timer | None = None

    def start(self) -> None:
        self._started = True
        self.resume()

    def resume(self) -> None:
        if self._started and self._left is not None and not self._timer:
            if self._left <= 0:  # a pause may always come before the timer's thread does
                self._expire()
                return
            self._since = time.monotonic()
            self._timer = threading.Timer(min(self._left, threading.TIMEOUT_MAX), self._expire)
            self._timer.daemon = True
            self._timer.start()

    def pause(self) -> None:
        if self._timer and self._left is not None:
            self._timer.cancel()
            self._timer.join()
            self._timer = None
            self._left -= time.monotonic() - self._since
