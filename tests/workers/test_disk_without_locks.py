"""Network disks that refuse flock, each with an error of its own."""

import errno
import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

from moobench import InputError
from moobench.runner import warm_up
from moobench.store import lock
from moobench.store.lock import claim

fcntl = pytest.importorskip("fcntl")


@pytest.fixture(autouse=True, params=["ENOSYS", "ENOLCK", "EOPNOTSUPP"])
def _no_flock(request, monkeypatch):
    monkeypatch.setattr(fcntl, "flock", Mock(side_effect=OSError(getattr(errno, request.param), request.param)))


def test_one_command_writes_at_a_time(tmp_path):
    for _ in range(2):
        with claim(tmp_path), pytest.raises(InputError, match="another moobench command"), claim(tmp_path):
            pass
    assert os.listdir(tmp_path) == []


def test_a_killed_command_is_succeeded_on_its_own_machine_only(tmp_path, monkeypatch):
    with subprocess.Popen([sys.executable, "-S", "-c", ""]) as ended, claim(tmp_path):
        left = (tmp_path / ".writer").read_text("utf-8").replace(f" {os.getpid()}", f" {ended.pid}")
    (tmp_path / ".writer").write_text(left)
    with claim(tmp_path):
        assert (tmp_path / ".writer").read_text("utf-8") != left
    (tmp_path / ".writer").write_text(left)
    monkeypatch.setattr(lock.platform, "node", lambda: "another node")
    with pytest.raises(InputError, match=r"if none is running, delete .*\.writer"), claim(tmp_path):
        pass


def test_kernels_compile_without_the_lock(tmp_path, monkeypatch):
    monkeypatch.setattr(warm_up, "cache_folder", lambda: tmp_path)
    with warm_up._sharing():
        warm_up._before_compiling(lock.has_locks)
    assert os.listdir(tmp_path) == []
