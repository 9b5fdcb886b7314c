"""Files of Optuna, moocore, COCO, MOEA Framework and Borg. The last two are typed after their writers' source."""

import moocore
import numpy as np
import optuna
import pandas as pd
import pytest
from scipy.io import savemat
from support import DATA, plain_front

from moobench import InputError
from moobench.formats.fronts import read_fronts

A, B = [0.1, 0.69], [0.4, 0.37]


def study_of(set_constraints):
    def objective(trial):
        x = trial.suggest_float("x", 0, 1)
        trial.set_user_attr("remark", 'a "b", #c\nd')
        trial.set_user_attr("limits", [np.float64(0.3 - x), -1.0])
        if trial.number in (0, 5):
            raise ValueError if trial.number else optuna.TrialPruned
        if set_constraints:
            trial.set_constraint("size", 0.3 - x)
        return x, 1 - x + trial.suggest_float("y", 0, 1)

    old_way = {} if set_constraints else {"constraints_func": lambda trial: trial.user_attrs["limits"]}
    study = optuna.create_study(directions=["minimize"] * 2, sampler=optuna.samplers.NSGAIISampler(seed=1, **old_way))
    if set_constraints:
        study.set_metric_names(["weight", "cost"])
    study.optimize(objective, n_trials=14, catch=ValueError)
    study.ask()
    return study


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("set_constraints", [True, False])
@pytest.mark.parametrize(("name", "multi_index"), [("a.csv", False), ("a.csv", True), ("a.xlsx", False)])
def test_optuna(load, tmp_path, set_constraints, name, multi_index):
    study = study_of(set_constraints)
    frame = study.trials_dataframe(multi_index=multi_index)
    (front,) = load(frame.to_csv if name == "a.csv" else frame.to_excel, name)
    feasible = [trial.values for trial in study.trials if trial.values and trial.params["x"] >= 0.3]
    np.testing.assert_allclose(front.F, feasible, rtol=1e-15)
    reasons = {reason.split()[0]: count for reason, count in front.left_out.items()}
    assert reasons == {"pruned": 1, "failed": 1, "unfinished": 1, "infeasible": 12 - len(feasible)}
    np.testing.assert_allclose(*read_fronts(tmp_path / name, 2), [t.values for t in study.best_trials], rtol=1e-15)


def test_named_values_may_have_been_sorted(points, caplog):
    assert points("number,values_cost,values_mass,state\n0,1,2,COMPLETE\n") == [[[1, 2]]]
    assert "Optuna may have sorted" in caplog.text
    with pytest.raises(InputError, match="has 2 columns"):
        points("number,values_0,values_1,speed\n0,1,2,3.5\n", n_obj=3)


@pytest.mark.parametrize("name", ["wrots_l100w10_dat.xz", "input1.dat"])
def test_moocore_sets(name):
    path = moocore.get_dataset_path(name)
    expected = moocore.read_datasets(path)
    runs = [expected[expected[:, 2] == run, :2].tolist() for run in np.unique(expected[:, 2])]
    assert [F.tolist() for F in read_fronts(path, 2)] == runs


def test_moocore_long_table(load):
    path = moocore.get_dataset_path("tpls50x20_1_MWT.csv")
    groups = pd.read_csv(path).groupby(["algorithm", "run"], sort=False)
    expected = [(name, rows[["Makespan", "WeightedTardiness"]].to_numpy().tolist()) for (name, _), rows in groups]
    assert [(front.algorithm, front.F.tolist()) for front in load(path.read_bytes())] == expected


@pytest.mark.parametrize("size", ["d02", "d10"])
def test_coco(points, size):
    path = DATA / "fronts" / f"bbob-biobj_f01_i01_{size}_nondom_all.adat"
    expected = np.loadtxt(path, comments="%", usecols=(1, 2))
    assert points(path.read_bytes()) == [expected.tolist()]
    assert read_fronts(path, 2)[0].tolist() == expected[plain_front(expected)].tolist()


def test_coco_files_that_are_no_front(points):
    with pytest.raises(InputError, match=r"take the \.adat files"):
        points((DATA / "fronts" / "bbob-biobj_f01_d02_hyp.tdat").read_bytes())
    both = b"".join(path.read_bytes() for path in (DATA / "fronts").glob("*d02*.adat"))
    with pytest.raises(InputError, match="several problems or instances"):
        points(both)
    assert len(points(both, ignore=["problem"])) == 2


def entries(*evaluations, variables="", rows=("0.1 0.69", "0.4 0.37")):
    """Only an entry of 300 evaluations or more holds the good rows."""
    return "".join(
        f"//NFE={count}\n//ElapsedTime=0.2\n"
        + "".join(f"{variables}{row}\n" for row in (rows if count >= 300 else ["0.1 2.7"]))
        + "#\n"
        for count in evaluations
    )


OLD = "# Problem = ZDT1\n# Variables = 3\n# Objectives = 2\n"
NEW = "# Version=5\n# Problem=ZDT1\n# NumberOfVariables=1\n# NumberOfObjectives=2\n# NumberOfConstraints=2\n"


@pytest.mark.parametrize(
    ("text", "runs", "earlier"),
    [
        (entries(100, 200, 300), 1, 2),
        (entries(100, 200, 300, variables="0.5 0.25 "), 1, 2),
        (OLD + entries(100, 300, variables="0.1 0 0 "), 1, 1),
        (OLD + entries(100, 300, variables="0,2,1 0110 - "), 1, 1),
        (OLD + entries(100, 300, 100, 300), 2, 2),
        (OLD + entries(1000, 1004, 1010), 3, 0),
        (OLD + "1 1 1 0.1 0.69\n1 1 1 0.4 0.37\n#\n" * 2, 2, 0),
        ("#\n" + entries(100, 300).removesuffix("#\n"), 1, 1),
        (entries(100, 300) + "//NFE=400\n0.1 0.6\n0.4 0.", 1, 1),
    ],
)
def test_moea_framework_and_borg(load, text, runs, earlier):
    fronts = load(text)
    assert [front.F.tolist() for front in fronts] == [[A, B]] * runs
    assert sum(front.left_out["of earlier snapshots"] for front in fronts) == earlier


def test_version_5_writes_infeasible_solutions_too(load):
    header = NEW + '# Constraint.1.Definition=LessThanOrEqual("size, 2",5.0,1.0E-10)\n'
    header += "# Constraint.2.Definition=Between(-1.0,1.0,0.1)\n"
    rows = ["0.1 0.69 5.0 -1.05", "0 0 5.5 0", "0.4 0.37 -3 1", "0 0 0 1.2"]
    (front,) = load(header + entries(300, variables="0.5 ", rows=rows))
    assert (front.F.tolist(), front.left_out) == ([A, B], {"infeasible": 2})
    with pytest.raises(InputError, match=r"cannot judge the constraint my\.Own"):
        load(NEW + "# Constraint.1.Definition=my.Own(1)\n" + entries(300, rows=rows))


def test_a_run_without_feasible_solutions_is_still_a_run(points):
    assert points(OLD + "//\n#\n0.1 0.69\n#\n") == [[], [A]]


def test_the_header_knows_the_number_of_objectives(points):
    with pytest.raises(InputError, match="2 columns of objectives, but the problem has 5"):
        points(OLD + entries(300, variables="0.1 0 0 "), n_obj=5)


def test_constraints_beside_a_matrix(points):
    F, G = [A, [0, 0], B], [[0, -1], [-1, 2], [-3, -1]]
    assert points(lambda path: np.savez(path, F=F, G=G), "a.npz") == [[A, B]]
    assert points(lambda path: np.savez(path, F=F, G=G), "a.npz", ignore=["G"]) == [F]
    assert points(lambda path: np.savez(path, F=F, G=None, CV=[[0], [2], [0]]), "a.npz") == [[A, B]]
    assert points(lambda path: savemat(path, {"PopObj": F, "CV": [0, 2, 0]}), "a.mat") == [[A, B]]
