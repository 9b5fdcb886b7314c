"""Workbooks and compressed files, and the limits on what they unpack to."""

import bz2
import gzip
import io
import lzma
import struct
import tarfile
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat

from moobench import InputError
from moobench.formats.fronts import workbook

A, B = [0.1, 0.7], [0.4, 0.4]
PAST_THE_LIMIT = 101 * 2**20


def book(**sheets):
    result = openpyxl.Workbook()
    result.remove(result.active)
    for name, rows in sheets.items():
        sheet = result.create_sheet(name)
        for row in rows:
            sheet.append(row)
    result.save(stream := io.BytesIO())
    return stream.getvalue()


def edited(data, old, new):
    """As other programs than openpyxl write a sheet."""
    assert old in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(stream := io.BytesIO(), "w", 8, compresslevel=1) as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return stream.getvalue()


def test_a_sheet_as_people_lay_it_out(points):
    rows = [["Results"], [], [None, "name", "f2", "f1"], [None, '"a\tb', 0.7, 0.1], [None, "#2", "0.4", 0.4]]
    assert points(book(notes=[["made in May"]], front=rows), "a.xlsx") == [[A, B]]


def test_pandas_merges_the_cells_of_an_index(load):
    index = pd.MultiIndex.from_tuples([("A", 1), ("A", 1), ("A", 2), ("B", 1)], names=["algorithm", "run"])
    fronts = load(pd.DataFrame([A, B, A, B], index, ["cost", "mass"]).to_excel, "a.xlsx")
    assert [(front.algorithm, front.F.tolist()) for front in fronts] == [("A", [A, B]), ("A", [A]), ("B", [B])]


def test_several_sheets(points):
    assert points(book(run1=[A], run2=[B]), "a.xlsx") == [[A], [B]]
    with pytest.raises(InputError, match=r"any of the sheets zdt1, zdt2 .* --sheet"):
        points(book(zdt1=[A], zdt2=[B]), "a.xlsx")
    assert points(book(zdt1=[A], zdt2=[B]), "a.xlsx", sheets=["zdt2"]) == [[B]]
    with pytest.raises(InputError, match="did you mean 'zdt1'"):
        points(book(zdt1=[A]), "a.xlsx", sheets=["zdt"])


def test_formulas(points):
    data = book(s=[["f1", "f2"], [0.1, "=0.8-A2"], B])
    with pytest.raises(InputError, match="sheet 's', row 2: a formula was saved without its value"):
        points(data, "a.xlsx")
    assert points(edited(data, b"</f><v />", b"</f><v>0.7</v>"), "a.xlsx") == [[A, B]]
    assert points(book(s=[["f1", "f2", "sum"], [*A, "=A2+B2"]]), "a.xlsx") == [[A]]
    with pytest.raises(InputError, match="row 2: a formula was saved"):
        points(book(s=[["f1", "f2", "CV"], [*A, "=A2-B2"]]), "a.xlsx")


def test_a_sheet_that_understates_its_size(points):
    assert points(edited(book(s=[A, B]), b'ref="A1:B2"', b'ref="A1:B1"'), "a.xlsx") == [[A, B]]


@pytest.mark.parametrize("module", [gzip, lzma, bz2])
def test_compressed(points, module):
    np.save(array := io.BytesIO(), [A, B])
    for data in (b"0.1 0.7\n0.4 0.4\n", book(s=[A, B]), array.getvalue()):
        assert points(module.compress(data), "front") == [[A, B]]
    with pytest.raises(InputError, match="cannot be unpacked"):
        points(module.compress(b"0.1 0.7\n")[:-5])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.gz", lambda path: path.write_bytes(gzip.compress(bytes(2**20)) * 101)),
        ("a.xz", lambda path: path.write_bytes(lzma.compress(bytes(2**20), preset=0) * 101)),
        ("a.npz", lambda path: np.savez_compressed(path, F=np.zeros((PAST_THE_LIMIT // 16, 2)))),
        ("a.mat", lambda path: savemat(path, {"F": np.zeros((PAST_THE_LIMIT // 16, 2))}, do_compression=True)),
        ("a.xlsx", lambda path: path.write_bytes(edited(book(s=[A]), b"<sheetData>", b" " * PAST_THE_LIMIT))),
    ],
)
def test_the_limit_holds_after_unpacking(points, name, content):
    with pytest.raises(InputError, match="unpacks to more than the limit of 100 MB"):
        points(content, name)


def test_cells_far_apart_count_towards_a_limit(points, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_CELLS", 1000)
    with pytest.raises(InputError, match="limit of 1,000 cells"):
        points(edited(book(s=[A]), b'<row r="1"', b'<row r="999999999"'), "a.xlsx")


def test_what_cannot_be_read_is_named(points, tmp_path):
    (tmp_path / "a.txt").write_text("1 2\n")
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:gz") as archive:
        archive.add(tmp_path / "a.txt")
    for data, message in [
        (stream.getvalue(), "an archive of files"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "save it as .xlsx or CSV"),
        (book(s=[A])[:-100], "damaged or cut short"),
        (edited(book(s=[A]), b"</sheetData>", b""), "damaged"),
    ]:
        with pytest.raises(InputError, match=message):
            points(data, "a.xlsx")


@pytest.mark.parametrize("settings", [{}, {"do_compression": True}, {"format": "4"}])
def test_matlab_files(points, settings):
    variables = {"note": "text", "z": [[1j, 2]], "a_long_name": [A, B], "n": np.int8(3)}
    assert points(lambda path: savemat(path, variables, **settings), "a.mat") == [[A, B]]


def test_a_damaged_tag_does_not_reach_scipy(points):
    savemat(stream := io.BytesIO(), {"F": [A, B]})
    four_doubles = struct.pack("=II", 9, 32)
    with pytest.raises(InputError, match="a matrix has a wrong tag"):
        points(stream.getvalue().replace(four_doubles, struct.pack("=II", 30000, 32)), "a.mat")


def test_one_long_line_makes_no_huge_table(points):
    with pytest.raises(InputError, match="span more than"):
        points("a," * 10_000 + "\n" + "1,2\n" * 6_000)
