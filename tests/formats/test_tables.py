"""Headers, labels and the columns that are no objectives."""

import numpy as np
import pandas as pd
import pytest

from moobench import InputError, Problem

A, B, C = [0.1, 0.7], [0.4, 0.4], [0.9, 0.05]
BEAM = [[11.0, 19.9], [13.0, 17.9], [16.0, 14.9], [19.0, 11.9]]


@pytest.mark.parametrize("F", [BEAM, [[300, 40], [500, 20]], [[100.5, -20.5], [101.5, -21.5]], [A, [1.0, 0.0]]])
def test_pandas_header_is_no_point(points, caplog, F):
    assert points(lambda path: pd.DataFrame(F).to_csv(path, index=False)) == [F]
    assert "line 1: '0, 1' is read as pandas' header" in caplog.text


@pytest.mark.parametrize("rest", [[[0.25, 0.5], [1, 0]], [[1, 0]]])
def test_the_end_of_a_front_is_no_header(points, caplog, rest):
    assert points(lambda path: np.savetxt(path, [[0, 1], *rest], "%g", ",")) == [[[0, 1], *rest]]
    assert "'0, 1' is read as a point" in caplog.text


def test_without_evidence_the_user_is_asked(points):
    text = pd.DataFrame([A, B, C]).to_csv(index=False)
    with pytest.raises(InputError, match=r"line 1: .* add --header or --no-header"):
        points(text)
    assert (points(text, header=True), points(text, header=False)) == ([[A, B, C]], [[[0, 1], A, B, C]])


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("comments", ["# ", "", "% "])
def test_savetxt_header_is_used(points, delimiter, comments):
    def write(path):
        header = "a study\n" + delimiter.join(["x1", "f2", "f1"])
        np.savetxt(path, [[5, 0.7, 0.1], [6, 0.4, 0.4]], delimiter=delimiter, header=header, comments=comments)

    assert points(write) == [[A, B]]


@pytest.mark.parametrize(
    "text",
    [
        "# f2 f1\n0.7 0.1\n0.4 0.4\n",
        "# f2 f1\n0.7,0.1\n0.4,0.4\n",
        "name,f1,f2\ndesign #1,0.1,0.7\nbaseline,0.4,0.4\n",
        "name,f1,f2\n#1,0.1,0.7\n#2,0.4,0.4\n",
        "name,f1,f2\n12 #1,0.1,0.7\n%b,0.4,0.4\n",
        'name,cost,mass\n"a, b\n\n# c",0.1,0.7\n5" pipe,0.4,0.4\n',
        '"name" "f1" "f2"\n"a b" 0.1 0.7\n"c # d" 0.4 0.4\n',
        "#,f1,f2\n7,0.1,0.7\n3,0.4,0.4\n",
        "f1,f2,remark\n0.1,0.7 # the knee\n0.4,0.4,a #2\n",
        "f1 f2 # both minimised\n0.1 0.7 # 3 4\n0.4 0.4\n",
        "light,0.1,0.7\nheavy,0.4,0.4\n",
        "F1,F2,generator_size,reputation\n0.1,0.7,3,4\n0.4,0.4,5,6\n",
        "Unnamed: 0,x1,x2,cost,mass\n8,1,2,0.1,0.7\n3,1,2,0.4,0.4\n",
        "0,1,run\n0.1,0.7,1\n0.4,0.4,1\n",
        "trial,cost,mass\n4,0.1,0.7\n9,0.4,0.4\n",
        "cost,mass\nk$,kg\n0.1,0.7\n0.4,0.4\n",
        "# reference set\n0.1 0.7\n0.4 0.4\n",
        "X1,X2\n0.1,0.7\n0.4,0.4\n",
        "cost,generation\n0.1,0.7\n0.4,0.4\n",
    ],
)
def test_two_points_among_other_things(points, text):
    assert points(text) == [[A, B]]


def test_a_title_is_not_a_run_column(points):
    assert points("Pareto set\n5483732 6495986\n5489290 6333342\n") == [[[5483732, 6495986], [5489290, 6333342]]]


@pytest.mark.parametrize(
    "text",
    [
        pd.DataFrame([A, B, C]).to_csv(),
        pd.DataFrame([A, B, C]).to_csv(header=False),
        pd.DataFrame([A, B, C], [5, 2, 9], ["cost", "mass"]).to_csv(),
        pd.DataFrame([A, B, C], columns=["cost", "mass"]).reset_index().to_csv(index=False),
        "run,cost,mass\n1,0.1,0.7\n2,0.4,0.4\n",
        "# run cost mass\n1 0.1 0.7\n2 0.4 0.4\n",
        "f1,f2,CV\n0.1,0.7,0\n",
    ],
)
def test_bookkeeping_never_makes_up_the_count(points, text):
    with pytest.raises(InputError, match="name the right problem"):
        points(text, n_obj=3)
    assert len(points(text, n_obj=3, columns=["1", "2", "3"])[0][0]) == 3


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("CV", "0", "3.5"),
        ("constraint violation", "-1", "1e-9"),
        ("feasible", "True", "False"),
        ("is_infeasible", "0", "1"),
        ("g1", "-2.5", "0.5"),
        ("status", "ok", "infeasible"),
    ],
)
def test_infeasible_rows_are_left_out(load, points, name, good, bad):
    text = f"f1,f2,{name}\n0.1,0.7,{good}\n0.0,0.0,{bad}\n0.9,0.05,{good}\n"
    (front,) = load(text)
    assert (front.F.tolist(), list(front.left_out.values())) == ([A, C], [1])
    assert next(iter(front.left_out)).startswith("infeasible")
    assert points(text, ignore=[name]) == [[A, [0, 0], C]]


def test_a_verdict_outranks_single_constraints(points):
    assert points("f1,f2,g1,CV\n0.1,0.7,4,0\n0,0,-1,1\n") == [[A]]


def test_missing_values_are_counted(load):
    for index in (True, False):
        frame = pd.DataFrame([[np.nan, 1.0], BEAM[0], [np.nan, np.nan], [2.0, np.nan], BEAM[1]])
        (front,) = load(frame.to_csv(index=index))
        assert (front.F.tolist(), front.left_out.total()) == (BEAM[:2], 3)


def test_a_long_table(load):
    fronts = load(
        "problem,algorithm,seed,f1,f2,f3\n"
        "ZDT1,A,1,0.1,0.7,\nDTLZ2,A,1,0,0,1\nZDT1,B,1,0.2,0.2,\nZDT1,A,2,0.9,0.05,\nZDT1,A,1.0,0.4,0.4,\n"
    )
    assert [(front.algorithm, front.F.tolist()) for front in fronts] == [("A", [A, B]), ("B", [[0.2, 0.2]]), ("A", [C])]
    assert fronts[0].left_out == {"of other problems": 1}


def test_a_summary_is_no_point(load):
    (front,) = load("name,f1,f2\na,0.1,0.7\nb,0.4,0.4\n\nMin,0.1,0.4\nAverage:,0.25,0.55\n")
    assert (front.F.tolist(), front.left_out) == ([A, B], {"in summary rows": 2})


def test_joined_files_are_runs(points):
    assert points("f1,f2\n0.1,0.7\n0.4,0.4\nf1,f2\n0.9,0.05\n\nf2,f1\n0.7,0.1\n") == [[A, B], [C], [A]]


def test_generations_are_snapshots_only_if_later_ones_are_better(load, points):
    (front,) = load("gen,f1,f2\n1,0.1,2\n1,0.4,1\n2,0.1,0.7\n2,0.4,0.4\n")
    assert (front.F.tolist(), front.left_out) == ([A, B], {"of earlier snapshots": 2})
    assert points("gen,f1,f2\n1,0.1,2\n1,0.4,1\n\n2,0.1,0.7\n2,0.4,0.4\n") == [[A, B]]
    assert points("gen,f1,f2\n7,0.1,0.7\n7,0.4,0.4\n9,0.9,0.05\n") == [[A, B, C]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Study 7\nf1,f2\n0.1,0.7\n\nHypervolume is 0.66\n", "2 lines (1, 5)"),
        ("0.1,0.7\n#0.2,0.2\n0.4,0.4\n", "left out 1 point in comments (line 2)"),
        ("approach,f1,f2\na,1,2\na,2,1\nb,1,3\nb,3,1\n", "the column approach parts the rows into a, b"),
        (",f1,f2\n0,1,3\n1,2,2\n2,3,1\n0,1,4\n1,4,1\n", "the index in column 1 starts 2 times"),
        ("1,0.7\n2,0.4\n3,0.1\n", "column 1 counts upwards"),
        ("f1,f2,CV\n0.1,0.7,0\n0,0,-3\n", "CV has negative values"),
        ("run,f1,f2\n1,0.1,0.7\n,0.4,0.4\n", "taken from the row above"),
    ],
)
def test_what_is_decided_is_said(points, caplog, text, message):
    assert len(points(text)) == 1
    assert message in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        ",run,f1,f2\n0,1,1,3\n1,1,2,2\n2,1,3,1\n0,2,1,4\n1,2,4,1\n",
        ",f1,f2\n0,1,3\n4,2,2\n9,3,1\n",
        "values_0,values_1,system_attrs_NSGAIISampler:generation\n1,3,0\n2,2,0\n3,1,1\n1,4,1\n",
    ],
)
def test_columns_that_hide_no_runs_raise_no_warning(points, caplog, text):
    assert points(text)
    assert "read together" not in caplog.text


def test_columns_by_name_or_number(points):
    text = "mass,Cost,time\n0.7,0.1,5\n0.4,0.4,6.5\n"
    assert points(text, columns=["cost", "mass"]) == points(text, columns=["2", "1"]) == [[A, B]]
    assert points(lambda path: np.save(path, [[0.7, 9, 0.1]]), "a.npy", columns=["3", "1"]) == [[A]]


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("cost,mass,time\n1,2,3\n", [], r"could be objectives \(cost, mass, time\).*--columns"),
        ("size,cost,mass\n1.5,$20,3\n", [], "--columns"),
        ("cost,mass\n1,2\n", ["cost", "mas"], "did you mean 'mass'"),
        ("cost,mass\n1,2\n", ["0", "1"], "a number from 1 to 2"),
        ("cost,mass\n1,2\n", ["cost", "1"], "one column twice"),
        ("1,2,3\n", ["cost", "mass"], "no header"),
        ("name,f1,f2\na,0.5,oops\nb,1,2\n", [], "line 2: 'oops' is not a number"),
        ("name,f1,f2\na,1,2\nb,7,1,2\n", [], "line 3: has 4 columns, but the header has 3"),
        ("name f1 f2\nmy design 0.1 0.7\nb 1 2\n", [], "line 2: has 4 columns"),
        ("problem,f1,f2\na,1,2\nb,2,1\n", [], r"several problems \(a, b\)"),
        ("problem,instance,f1,f2\nzdt1,1,1,2\nzdt1,2,2,1\n", [], "column instance it holds several problems"),
        ("f1,f2,feasible\n1,2,perhaps\n", [], "line 2: feasible is 'perhaps'"),
    ],
)
def test_messages(points, text, columns, message):
    with pytest.raises(InputError, match=message):
        points(text, columns=columns)


def front_of(tmp_path, text, **settings):
    (tmp_path / "front.csv").write_text(text)
    return Problem(lambda X: X, [0, 0], [1, 1], 2, front=tmp_path / "front.csv", **settings).pareto_front().tolist()


def test_a_problems_front_is_read_in_the_same_way(tmp_path, caplog):
    assert front_of(tmp_path, pd.DataFrame(BEAM).to_csv(index=False)) == BEAM
    assert front_of(tmp_path, "0,1\n0.1,0.7\n") == [[0, 1], A]
    assert front_of(tmp_path, "run,f1,f2,CV\n1,0.1,0.7,0\n1,0,0,1\n2,0.4,0.4,0\n2,0.4,0.8,0\n") == [A, B]
    assert front_of(tmp_path, "run,f1,f2\n1,0.1,0.7\n2,0.4,0.4\n", maximize=[False, True]) == [A]
    assert "left out 2 points: 1 infeasible by the column CV, 1 dominated" in caplog.text
    assert "for want of evidence" in caplog.text
    assert "--" not in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3\n",
        "a,b,c\n1,2,3\n",
        "run,a\n1,2\n",
        "problem,f1,f2\na,1,2\nb,2,1\n",
        "f1,f2,CV\n1,2,3\n",
        "f1,f2,CV\n1,2,x\n",
    ],
)
def test_advice_about_a_problems_front_names_no_option(tmp_path, text):
    with pytest.raises(InputError, match=r"front\.csv") as error:
        front_of(tmp_path, text)
    assert "--" not in str(error.value)
