import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

from moobench import InputError
from moobench.formats.fronts import read_fronts

POINTS = [[0.25, 1234.5], [1.0, -0.002], [3.0, -4.0]]
CLEAN = "0.25,1234.5\n1,-2e-3\n3,-4\n"


def read(tmp_path, content, name="front.txt", n_obj=2):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return [run.tolist() for run in read_fronts(tmp_path / name, n_obj)]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " ").replace("\n", " \n"),
        CLEAN.replace(",", ", "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " ").replace(".", ","),
        CLEAN.replace("\n", ",\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("-", "\u2212").replace("e", "D"),
        "f1,f2\n" + CLEAN,
        "f2,f1\n1234.5,0.25\n-2e-3,1\n-4,3\n",
        "name;x1;Obj 1;Obj 2;remark\na;7;0,25;1234,5;fine\nb;8;1;-0,002;\nc;9;3;-4\n",
        '"f1" "f2"\n"1" 0.25 1234.5\n"2" 1 -0.002\n"3" 3 -4\n',  # R leaves the row names out of the header
        "Run 1 of 2024\n\ncost (k$),mass\n" + CLEAN + "\n,\n",
        "# objectives\n" + CLEAN.rstrip(),
        "sep=;\nf1;f2\n0,25;1.234,5\n1;-2,00E-03\n3;-4\n",
        '"0,25","1234,5"\n"1","-0,002"\n"3","-4"\n',
        '0.25,"1,234.5"\n1,-.002\n+3,-4.\n',
        ",0,1\n0,0.25,1234.5\n1,1.0,-0.002\n2,3.0,-4.0\n",
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        ("Größe,µ\n" + CLEAN).encode("cp1252"),
    ],
)
def test_text_as_tools_and_people_save_it(tmp_path, content):
    assert read(tmp_path, content) == [POINTS]


@given(st.lists(st.tuples(*[st.floats(allow_nan=False, allow_infinity=False)] * 2), min_size=1, max_size=5))
def test_any_numbers_come_back(tmp_path_factory, points):
    for delimiter in ",; \t":
        text = "".join(f"{a!r}{delimiter}{b!r}\n" for a, b in points)
        assert read(tmp_path_factory.getbasetemp(), text) == [list(map(list, points))]


def test_several_runs_and_whole_numbers(tmp_path):
    assert read(tmp_path, "1,2\n2,1\n\n3,4\n# next\n5,6\n") == [[[1, 2], [2, 1]], [[3, 4]], [[5, 6]]]


def test_nan_is_left_out_aloud(tmp_path, caplog):
    assert read(tmp_path, "nan 1\n1 2\n") == [[[1, 2]]]
    assert "left out 1 point" in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2,3\n", "line 1: has 3 columns, but the problem has 2 objectives"),
        ("f1,f2,f3\n1,2,3\n", "line 2: has 3 columns"),
        ("#DIV/0!,1\n1,2\n", "line 1: '#DIV/0!' is not a number"),
        ("1,2\n#N/A,#N/A\n2,1\n", "line 2: '#N/A' is not a number"),
        ("1,2\n3\n", "line 2: has 1 column"),
        ("0.5,abc\n1,2\n", "line 1: 'abc' is not a number"),
        ("O.5,0.25\n1,2\n", "line 1: 'O.5' is not a number"),
        ("1,2\nTotal,2\n", "line 2: 'Total' is not a number"),
        ("1,234\t2,500\n", "may mark decimals or thousands"),
        ("0.5;1\n0,5;2\n", "line 2: '0,5' has another decimal mark"),
        ("f1,f2\n", "holds no points"),
        (b"PK\x03\x04\x14\0\0\0\x08\0" + bytes(range(200)), "not a text file"),
    ],
)
def test_messages(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_binary_files(tmp_path):
    np.save(tmp_path / "a.npy", [POINTS, POINTS])
    np.savez(tmp_path / "a.npz", X=np.ones((3, 2)), F=POINTS)
    savemat(tmp_path / "a.mat", {"Decs": np.ones((3, 5)), "mine": POINTS})
    assert [[run.tolist() for run in read_fronts(tmp_path / f"a.{x}", 2)] for x in ("npy", "npz", "mat")] == [
        [POINTS, POINTS], [POINTS], [POINTS],
    ]  # fmt: skip


def test_binary_files_that_cannot_be_used(tmp_path):
    savemat(tmp_path / "platemo.mat", {"result": np.array([[100, {"obj": 1}]], object), "metric": {"runtime": 1.0}})
    savemat(tmp_path / "two.mat", {"ours": POINTS, "theirs": POINTS})
    np.save(tmp_path / "turned.npy", np.transpose(POINTS))
    np.save(tmp_path / "pickle.npy", np.array([{}]))
    (tmp_path / "new.mat").write_bytes(b"MATLAB 7.3 MAT-file")
    messages = {"platemo.mat": r"PlatEMO.*\.objs", "two.mat": "any of ours, theirs", "turned.npy": "transposing"}
    for name, message in (messages | {"pickle.npy": "holds objects", "new.mat": "-v7"}).items():
        with pytest.raises(InputError, match=message):
            read_fronts(tmp_path / name, 2)
