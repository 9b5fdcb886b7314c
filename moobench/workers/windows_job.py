"""A job object: Windows ends every process in it when its last handle closes, and the command holds the only one."""

import ctypes
import os
from ctypes import c_int32, c_int64, c_size_t, c_uint32, c_uint64, c_void_p, c_wchar_p
from functools import cache
from typing import Any

_EXTENDED_LIMITS = 9  # JobObjectExtendedLimitInformation
_KILL_ON_CLOSE = 0x2000
_NO_CRASH_DIALOG = 0x400  # JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION
_MAY_ASSIGN = 0x1
_NEW_PROCESS_GROUP = 0x200  # which Ctrl-C does not reach
_THIS_PROCESS = -1


class _BasicLimits(ctypes.Structure):
    _fields_ = (
        ("times", c_int64 * 2),
        ("flags", c_uint32),
        ("working_set", c_size_t * 2),
        ("processes", c_uint32),
        ("affinity", c_size_t),
        ("classes", c_uint32 * 2),
    )


class _Limits(ctypes.Structure):
    _fields_ = (("basic", _BasicLimits), ("io_counters", c_uint64 * 6), ("memory", c_size_t * 4))


@cache
def _kernel32() -> Any:
    library = ctypes.WinDLL("kernel32")  # type: ignore[attr-defined]
    for name, result, arguments in (
        ("CreateJobObjectW", c_void_p, [c_void_p, c_wchar_p]),
        ("OpenJobObjectW", c_void_p, [c_uint32, c_int32, c_wchar_p]),
        ("SetInformationJobObject", c_int32, [c_void_p, c_int32, c_void_p, c_uint32]),
        ("AssignProcessToJobObject", c_int32, [c_void_p, c_void_p]),
        ("TerminateJobObject", c_int32, [c_void_p, c_uint32]),
        ("CloseHandle", c_int32, [c_void_p]),
    ):
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


class WindowsJob:
    """Where Windows refuses a job, the calls here do nothing, and a worker can still be killed by itself."""

    def __init__(self) -> None:
        self.token = f"moobench-{os.urandom(16).hex()}"
        self.options: dict[str, Any] = {"creationflags": _NEW_PROCESS_GROUP}
        self._handle = _kernel32().CreateJobObjectW(None, self.token)
        limits = _Limits(_BasicLimits(flags=_KILL_ON_CLOSE | _NO_CRASH_DIALOG))
        _kernel32().SetInformationJobObject(self._handle, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits))

    def kill(self, leader: int) -> None:
        _kernel32().TerminateJobObject(self._handle, 1)

    def close(self) -> None:
        _kernel32().CloseHandle(self._handle)

    @staticmethod
    def join(token: str) -> None:
        """In the worker. The command cannot do it: in a virtual environment it knows only Python's launcher."""
        if handle := _kernel32().OpenJobObjectW(_MAY_ASSIGN, False, token):
            _kernel32().AssignProcessToJobObject(handle, _THIS_PROCESS)
            _kernel32().CloseHandle(handle)
