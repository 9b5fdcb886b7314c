import csv
import io
from typing import NamedTuple

import pytest
from hypothesis import settings

from moobench.cli import invoke

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


class Answer(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


@pytest.fixture
def cli(tmp_path, monkeypatch, capfd):
    """Run the command in this process, in an empty folder, and insist on its exit status."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, status=0):
        capfd.readouterr()
        answer = Answer(invoke([str(argument) for argument in arguments]), *capfd.readouterr())
        assert answer.status == status, answer.err
        return answer

    return call
