from pathlib import Path

import pytest
from support import write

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
