import gzip

import pytest

from moobench import InputError
from moobench.experiment.published import read_statements

PAPER = """table,problem,algorithm,metric,statistic,value,note
1,ZDT1,New,IGD,mean,0.125,{}
1,ZDT1,New,IGD,sd,0.25,
1,ZDT2,New,IGD,mean,4,"last"
"""


def read(tmp_path, text, pack=bytes):
    (tmp_path / "paper.csv").write_bytes(pack(text.encode()))
    return read_statements(tmp_path / "paper.csv")


@pytest.mark.parametrize(
    ("cell", "note"), [('"open', '"open'), ('"a, ""b""\n# c"', 'a, "b"\n# c'), ("eq. #3", "eq. #3")]
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_note_costs_no_row(tmp_path, cell, note, pack):
    statements = read(tmp_path, PAPER.format(cell), pack)
    assert ([statement.value for statement in statements], statements[0].note) == ([0.125, 0.25, 4], note)


def test_a_row_behind_a_hash_is_left_out_aloud(tmp_path, caplog):
    assert len(read(tmp_path, PAPER.replace("1,ZDT2", "# from page 3\n#1,ZDT2"))) == 2
    assert "line 5: left out 1 value behind a #" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("0.25", "1e999", "line 3: '1e999' is not a finite number"), ("note", "value", "two columns are called value")],
)
def test_messages(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, PAPER.replace(old, new))
