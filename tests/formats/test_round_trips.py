"""A front, written in many ways by the real libraries, comes back the same."""

import gzip
import io
import lzma
import re

import numpy as np
import pandas as pd
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from moobench import InputError

reusing_files = settings(
    suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=100, phases=[Phase.generate]
)
# A line that begins with "# " is always a comment.
texts = st.text(st.sampled_from(list("ab1. ,;|\t\"'#%/\\=\n-é€")), max_size=8).filter(
    lambda text: not re.match(r"\s*[#%/]+ ", text)
)


@st.composite
def fronts(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    F = rng.normal(size=(draw(st.integers(1, 8)), draw(st.integers(2, 4)))) * 10.0 ** draw(st.integers(-7, 7))
    return F.round(draw(st.sampled_from([0, 2, 20])))


@reusing_files
@given(fronts(), st.data())
def test_pandas_with_other_columns(load, F, data):
    def draw(*choices):
        return data.draw(st.sampled_from(choices))

    def column(values):
        return data.draw(st.lists(values, min_size=len(F), max_size=len(F)))

    names = [draw("f{}", "Obj {}", "objective_{}").format(i + 1) for i in range(F.shape[1])]
    frame = pd.DataFrame(F, columns=names)
    frame = frame.assign(
        name=column(texts), x1=0.5, run=column(st.integers(1, 3)), CV=column(st.sampled_from([0, 0, 1.5]))
    )
    frame = frame[data.draw(st.permutations(list(frame)))]
    separator, decimal = draw((",", "."), (";", ","), ("\t", "."), ("|", "."), (",", ","))
    text = frame.to_csv(
        sep=separator, decimal=decimal, index=draw(True, False), quoting=draw(0, 1), lineterminator=draw("\n", "\r\n")
    )
    content = draw(bytes, gzip.compress, lzma.compress)(text.encode(draw("utf-8", "utf-8-sig", "utf-16", "cp1252")))
    expected = [rows[rows.CV == 0][names].to_numpy().tolist() for _, rows in frame.groupby("run", sort=False)]
    runs = load(content, n_obj=F.shape[1])
    assert [run.F.tolist() for run in runs] == expected
    assert sum(len(run.F) + run.left_out.total() for run in runs) == len(F)


@reusing_files
@given(fronts(), st.booleans(), st.sampled_from(",;\t"))
def test_pandas_unnamed_columns_are_read_or_asked_about(points, F, index, separator):
    text = pd.DataFrame(F).to_csv(index=index, sep=separator)
    try:
        read = points(text, n_obj=F.shape[1])
    except InputError as error:
        assert "add --header or --no-header" in str(error)
        read = points(text, n_obj=F.shape[1], header=True)
    assert read == [F.tolist()]


@reusing_files
@given(fronts(), st.sampled_from(" ,\t;"), st.sampled_from(["%.18e", "%.17g", "%30.20e"]), st.integers(1, 3), st.data())
def test_savetxt(points, F, delimiter, number_format, runs, data):
    order = data.draw(st.permutations(range(F.shape[1])))
    stream = io.StringIO()
    for _ in range(runs):
        header = delimiter.join(f"f{at + 1}" for at in order)
        np.savetxt(stream, np.vstack([F, F])[:, order], number_format, delimiter, header=header, footer="done")
    assert points(stream.getvalue(), n_obj=F.shape[1]) == [F.tolist() * 2] * runs


@settings(reusing_files, max_examples=15)
@given(fronts(), st.booleans(), st.integers(0, 2), st.integers(0, 2))
def test_workbooks(points, F, index, top, left):
    frame = pd.DataFrame(F, columns=["cost", "mass", "time", "risk"][: F.shape[1]])
    read = points(lambda path: frame.to_excel(path, index=index, startrow=top, startcol=left), "a.xlsx", F.shape[1])
    np.testing.assert_allclose(read, [F], rtol=1e-15)  # a workbook keeps 16 digits
