"""Writing to what is not a plain file."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from processes import linux_only, posix_only

from moobench import InputError
from moobench.formats.saving import write_atomically

pytestmark = posix_only

SCRIPT = """
import pathlib, sys
from moobench.formats.saving import write_atomically
print("printed")
write_atomically(pathlib.Path(sys.argv[1]), b"table\\n")
"""


@pytest.mark.parametrize("redirection", [">", ">>"])
@pytest.mark.parametrize(
    "name",
    [
        "/dev/stdout",
        "/dev/stderr",
        "/dev/fd/7",
        "link",
        "devices/fd/../fd/1",
        pytest.param("/proc/self/fd/1", marks=linux_only),
        pytest.param("/proc/thread-self/fd/2", marks=linux_only),
    ],
)
def test_a_log_keeps_what_comes_before_and_after(tmp_path, name, redirection):
    (tmp_path / "log").write_text("earlier\n")
    (tmp_path / "link").symlink_to("second")
    (tmp_path / "second").symlink_to("/dev/stdout")
    (tmp_path / "devices").symlink_to("/dev")
    line = f'{{ echo before; "$@"; echo after; }} {redirection} log 2>&1 7>&1'
    subprocess.run(["sh", "-c", line, "sh", sys.executable, "-c", SCRIPT, name], cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text("utf-8") == "earlier\n" * (
        redirection == ">>"
    ) + "before\nprinted\ntable\nafter\n"


@linux_only
def test_the_log_of_another_process(tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("a") as file, subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=file) as other:
        write_atomically(Path(f"/proc/{other.pid}/fd/1"), b"table\n")
    assert log.read_text("utf-8") == "earlier\ntable\n"


def test_a_named_pipe_stays_one(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with subprocess.Popen(["cat", pipe], stdout=subprocess.PIPE) as reader:
        write_atomically(pipe, b"table\n")
        assert reader.stdout.read() == b"table\n"
    assert pipe.is_fifo()


def test_the_null_device_stays_one():
    write_atomically(Path(os.devnull), b"table\n")
    assert Path(os.devnull).is_char_device()


def test_a_file_that_is_open_for_reading_is_left_alone(tmp_path):
    (file := tmp_path / "input").write_text("precious")
    with file.open() as stream, pytest.raises(OSError, match="/dev/fd/"):
        write_atomically(Path(f"/dev/fd/{stream.fileno()}"), b"table\n")
    assert file.read_text("utf-8") == "precious"


def test_a_disk_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "is_block_device", lambda path: path.name == "sda")
    with pytest.raises(InputError, match="is a disk"):
        write_atomically(tmp_path / "sda", b"table\n")


def test_githubs_summary_grows_but_a_linked_file_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(tmp_path / "summary"))
    (tmp_path / "link").symlink_to("file")
    for name in ("summary", "link"):
        write_atomically(tmp_path / name, b"first\n")
        write_atomically(tmp_path / name, b"second\n")
    assert [(tmp_path / name).read_text("utf-8") for name in ("summary", "file")] == ["first\nsecond\n", "second\n"]
    assert (tmp_path / "link").is_symlink()
