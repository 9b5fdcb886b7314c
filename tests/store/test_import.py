from pathlib import Path

import pytest
from support import DATA, stored, write

TEXT = "algorithms: nsga2\nproblems: [zdt1, zdt2]\nseeds: 2\nbudgets: 200\nmetrics: [hv, nos, time]\n"
INTO = "--algorithm", "jMetal", "--problem", "ZDT1", "--into", "results/e"


def imported(cli):
    return {
        row["metric"]: row for row in cli("report", "results", "--format", "csv").rows if row["algorithm"] == "jMetal"
    }


def test_imported_fronts_are_a_column_that_lasts(cli):
    cli("run", write("e.yaml", TEXT))
    write("out/FUN0.csv", "0.0,1.0\n1.0,0.0\n1.0,0.0\n2.0,2.0\n")
    write("out/FUN.1.tsv", "0.25 0.5 \n")
    write("out/VAR0.csv", "1,2,3\n")
    assert "Imported 2 runs" in cli("import", "out", *INTO).out
    cli("import", "out", *INTO)
    cli("run", write("e.yaml", TEXT.replace("200", "300").replace("zdt1", "{name: zdt1, label: first}")), "--force")
    cells = imported(cli)
    assert (float(cells["hv"]["mean"]), cells["hv"]["problem"]) == (pytest.approx((0.21 + 0.51) / 2), "first")
    assert (cells["nos"]["mean"], cells["time"]["mean"]) == ("1.5", "")
    assert "jMetal: imported" in cli("report", "results").out
    cli("run", write("e.yaml", TEXT.replace("zdt1", "{name: zdt1, n_var: 5}")))
    assert "fronts imported as jMetal are left out" in cli("report", "results").err


def test_nothing_is_lost_or_half_done(cli):
    cli("run", write("e.yaml", TEXT))
    good, other, bad = write("a.csv", "0.25,0.5"), write("b.csv", "1,0\n\n0,1"), write("c.csv", "1,2,3")
    assert "c.csv, line 1: has 3 columns" in cli("import", good, bad, *INTO, status=2).err
    assert not imported(cli)
    cli("import", good, *INTO)
    assert "--replace" in cli("import", other, *INTO, status=2).err
    cli("import", other, *INTO, "--replace", "--one-run")
    assert (imported(cli)["nos"]["mean"], len(list(Path("results/e/imported").iterdir()))) == ("2.0", 1)
    assert "choose another label" in cli("import", good, *INTO, "--algorithm", "nsga2", status=2).err


def test_a_file_that_is_parted_into_runs_says_so(cli):
    cli("run", write("e.yaml", TEXT))
    assert "part it into 2 runs" in cli("import", write("f.csv", "0,1\n\n1,0\n"), *INTO).err
    assert "Imported 1 run" in cli("import", "f.csv", *INTO, "--one-run", "--replace").out


LONG = """
    problem,algorithm,run,cost,delay,CV
    ZDT1,A,1,0.1,0.7,0
    ZDT1,A,1,0.4,0.4,0
    ZDT1,A,1,0.4,0.4,0
    ZDT1,A,1,0.5,0.5,0
    ZDT1,A,2,0.0,0.0,3.5
    ZDT1,A,2,0.2,0.6,0
    ZDT1,nsga2,1,0.9,0.05,0
    ZDT2,B,1,0.3,0.9,0
"""
HERE = "--problem", "zdt1", "--into", "results/e"


def test_a_table_of_algorithms_gives_a_column_each(cli):
    cli("run", write("e.yaml", TEXT))
    assert cli("import", write("all.csv", LONG), *HERE).out.split("\n") == [
        "all.csv: 3 runs, 4 non-dominated points; left out 4 points: 1 of other problems, 1 repeated, 1 dominated, "
        "1 infeasible by the column CV",
        "Imported 2 runs as A on zdt1.",
        "Imported 1 run as nsga2 (imported) on zdt1.",
        "",
    ]
    rows = cli("report", "results", "--format", "csv", "--metrics", "nos").rows
    sizes = {(row["algorithm"], row["problem"]): row["mean"] for row in rows if row["algorithm"] != "nsga2"}
    assert {cell: mean for cell, mean in sizes.items() if mean} == {
        ("A", "zdt1"): "1.5",
        ("nsga2 (imported)", "zdt1"): "1.0",
    }

    before = Path("results/e/imported.json").read_bytes()
    write("all.csv", LONG.replace(",A,", ",New,").replace("0.05", "0.06"))
    assert "--replace" in cli("import", "all.csv", *HERE, status=2).err
    assert Path("results/e/imported.json").read_bytes() == before


def test_algorithms_and_problems_are_never_mixed(cli):
    cli("run", write("e.yaml", TEXT))
    write("all.csv", LONG)
    assert "1 of other algorithms\nImported 2 runs as a on" in cli("import", "all.csv", *HERE, "--algorithm", "a").out
    assert "none of those in the files (A, nsga2)" in cli("import", "all.csv", *INTO, status=2).err
    assert "Imported 2 runs as jMetal" in cli("import", "all.csv", *INTO, "--ignore", "algorithm").out
    assert "give it a label with --algorithm" in cli("import", write("a.csv", "1,2"), *HERE, status=2).err
    for other in ("ZDT2", "DTLZ2"):
        write("a.set", f"# Problem = {other}\n# Objectives = 2\n0.1 0.7\n#\n")
        assert f"holds fronts of {other}" in cli("import", "a.set", *INTO, "--replace", status=2).err
    cli("import", "a.set", *INTO, "--replace", "--ignore", "problem")
    write("b.csv", "n_var,problem,f1,f2\n30,ZDT2,1,2\n")
    assert "holds fronts of n_var 30, ZDT2" in cli("import", "b.csv", *INTO, "--replace", status=2).err
    assert "'A' and 'a' may be one" in cli("import", write("b.csv", LONG.replace("A,2", "a,2")), *HERE, status=2).err
    instances = sorted((DATA / "fronts").glob("*d02*.adat"))
    assert "several problems" in cli("import", *instances, *INTO, "--replace", status=2).err
    assert "calls its problem bbob_f001" in cli("import", instances[0], *INTO, "--replace").err


def test_options_answer_the_questions(cli):
    cli("run", write("e.yaml", TEXT))
    write("a.csv", 'time,"mass, dry",cost\n5,0.7,0.1\n')
    assert "--columns" in cli("import", "a.csv", *INTO, status=2).err
    assert "name one for each" in cli("import", "a.csv", *INTO, "--columns", "cost", status=2).err
    cli("import", "a.csv", *INTO, "--columns", 'cost,"mass, dry"')
    assert [F.tolist() for F, _, _ in stored("results/e/imported").values()] == [[[0.1, 0.7]]]
    write("a.csv", "0,1\n0.1,0.7\n")
    assert "--header or --no-header" in cli("import", "a.csv", *INTO, status=2).err
    assert "1 non-dominated point\n" in cli("import", "a.csv", *INTO, "--header").out
    assert "2 non-dominated points\n" in cli("import", "a.csv", *INTO, "--no-header", "--replace").out
    turned = write("a.csv", "cost,mass\n0.1,0.7\n"), write("b.csv", "mass,cost\n0.7,0.1\n")
    assert "b.csv: has the columns mass, cost, after cost, mass" in cli("import", *turned, *INTO, status=2).err
    cli("import", *turned, *INTO, "--columns", "cost,mass", "--replace")
    assert [F.tolist() for F, _, _ in stored("results/e/imported").values()] == [[[0.1, 0.7]]] * 2
    write("a.csv", "f1,f2,g1\n0.1,0.7,4\n")
    assert "no point is left" in cli("import", "a.csv", *INTO, status=2).err
