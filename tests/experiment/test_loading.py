import pytest
from support import write

from moobench import InputError
from moobench.core.budget import Budget
from moobench.experiment.loading import load_experiment
from moobench.formats.text import read_text

BASE = "algorithms: [nsga2]\nproblems: [zdt1]\n"


def load(tmp_path, text):
    (tmp_path / "e.yaml").write_bytes(text.encode() if isinstance(text, str) else text)
    return load_experiment(tmp_path / "e.yaml")


def test_the_whole_grammar(tmp_path):
    write(tmp_path / "mine.py", "def climb(run, rng, pop_size=5): yield run.evaluate(run.sample(pop_size))")
    experiment = load_experiment(write(tmp_path / "e.yaml", """
        algorithms:
          - NSGA-II
          - {name: imopso, islands: [2, 5]}
          - {name: MOEA/D, pop_size: 30}
          - {name: mine.py:climb, label: 007}
        problems:
          - {name: dtlz2, n_obj: 3}
          - {name: dtlz2, n_obj: 4}
          - {name: ZDT_2, budgets: {iterations: 200}, pop_size: 20}
        seeds: [3, 1]
        budget: [5000, 25000]
        pop_size: 50
        metrics: [igd, {name: hv, reference: 1.0}, time]
        control: nsga-ii
    """))  # fmt: skip
    assert [a.label for a in experiment.algorithms] == [
        "nsga2",
        "imopso(islands=2)",
        "imopso(islands=5)",
        "moead",
        "007",
    ]
    assert [p.component.label for p in experiment.problems] == ["dtlz2(n_obj=3)", "dtlz2(n_obj=4)", "zdt2"]
    assert (experiment.name, experiment.seeds, experiment.control, len(experiment.cells)) == ("e", [3, 1], "nsga2", 25)
    assert [cell.algorithm.parameters["pop_size"] for cell in experiment.cells[-10:]] == [
        50,
        50,
        50,
        30,
        50,
        20,
        20,
        20,
        30,
        20,
    ]
    assert (experiment.cells[-1].budget, experiment.problems[-1].front_size) == (Budget(200, "iterations"), 20)


@pytest.mark.parametrize(
    "text",
    [
        "algorithms: nsga2\nproblems: zdt1\nbudgets: 1e4\nseeds: 010",
        BASE + "budgets: 10,000",
        BASE + "budgets: 10 000",
        BASE + "budgets: 10_000",
        BASE + "budgets: '10000'",
        BASE + "budgets:\t{evaluations: 1.0e4}\t# comment",
        "---\nalgorithms: [\u201cnsga2\u201d]\nproblems:\n\xa0\xa0-\xa0zdt1\nbudgets: [10000]\n...\n",
        "algorithms: {name: nsga2, eta_c: 20, pop_size: 1e2}\nproblems: {name: zdt1, n_var: 30}\nbudgets: 10000",
        (BASE + "budgets: 10000").replace("\n", "\r\n").encode("utf-8-sig"),
        (BASE + "budgets: 10000").encode("utf-16"),
        (BASE + "budgets: 10000 # größer").encode("cp1252"),
    ],
)
def test_files_as_people_type_them(tmp_path, text):
    clean, typed = load(tmp_path, BASE + "budgets: 10000\nseeds: 10"), load(tmp_path, text)
    assert ([cell.key for cell in typed.cells], typed.seeds) == ([cell.key for cell in clean.cells], clean.seeds)


def test_small_numbers(tmp_path):
    experiment = load(tmp_path, "algorithms: {name: nsga2, mutation: 1e-3}\nproblems: zdt1")
    assert experiment.cells[0].algorithm.parameters["mutation"] == 0.001


BOMB = "a: &a [1,1,1,1,1,1,1,1,1]\n" + "".join(f"{b}: &{b} [{f'*{a}, ' * 9}]\n" for a, b in zip("abcdefgh", "bcdefghi"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BASE + "popsize: 7", "e.yaml, line 3: unknown key 'popsize'; did you mean 'pop_size'"),
        ("algorithm: nsga2\nproblems: zdt1", "line 1: unknown key 'algorithm'; did you mean 'algorithms'"),
        (
            "algorithms:\n - nsga2\n - imopos\nproblems: zdt1",
            "line 3: unknown algorithm 'imopos'; did you mean 'imopso'",
        ),
        ("algorithms:\n - name: imopso\n   island: 3\nproblems: zdt1", "line 3: .* did you mean 'islands'"),
        ("algorithms: nsga2\nproblems:\n - {name: zdt1, budgest: 3}", "line 3: .* did you mean 'budget"),
        (BASE + "budgets: {iteration: 3}", "line 3: unknown key 'iteration'; did you mean 'iterations'"),
        (BASE + "metrics: [idg]", "line 3: unknown metric 'idg'"),
        (BASE + "metrics: [{name: hv, reference: [1, 1, 1]}]", "reference has 3 values, but zdt1 has 2"),
        (BASE + "metrics: best", "does not suit the number of objectives"),
        (BASE + "control: nsga3", "line 3: control: unknown algorithm 'nsga3'"),
        (BASE + "pop_size: 1", "line 3: pop_size should be greater than or equal to 2"),
        (BASE + "seeds: 0", "line 3: seeds should be greater than or equal to 1"),
        (BASE + "seeds: yes", "line 3: seeds should be a number"),
        (BASE + "seeds: [1, 1]", "1 is listed twice"),
        (BASE + "budgets: 2.5", "line 3: budgets should be a valid integer"),
        (BASE + "budgets: [25,000]", "line 3: in a list, 25,000 is two numbers"),
        (BASE + "budgets: [2,500]", "2,500 is two numbers"),
        (BASE + "budgets: {evaluations: 25,000}", "the comma before 000 splits a number"),
        (BASE + "budgets: 25.000", "can be read in two ways"),
        (BASE + "budgets: 5\nbudget: 5", "keep one"),
        (BASE + "seeds: 1\nseeds: 2", "line 4: 'seeds' is given twice, first on line 3"),
        ("algorithms:\n - name: nsga2\n   crossover: 0,9\nproblems: zdt1", "line 3: .*write decimals with a point"),
        ("algorithms:\n\t- nsga2", "line 2: indented with a tab"),
        ("algorithms: [{name:nsga2}]", "needs a space after its colon"),
        ("algorithms: [{imopso: {islands: 2}}]\nproblems: zdt1", "the key 'name' is missing"),
        ("algorithms: [nsga2\nproblems: zdt1", "not valid YAML"),
        ("algorithms: [nsga2, nsga2]\nproblems: zdt1", "two algorithms are called 'nsga2'"),
        ("algorithms: gchpo\nproblems: dtlz2", "line 1: gchpo cannot run on dtlz2"),
        ("algorithms: nsga2", "the key 'problems' is missing"),
        ("", "expected keys such as"),
        ("algorithms: !!python/name:os.getcwd", "is not supported"),
        (BASE + "name: ../up", "cannot name a folder"),
        (BASE + "seeds: 1000000\nbudgets: [1, 2]", "the grid has 2,000,000 runs"),
        ("algorithms: nsga2\nproblems: {name: zdt1, n_var: 1e5}\npop_size: 1e4", "passes the limit"),
        (f"algorithms: {{name: nsga2, eta_c: &a {list(range(100))}, eta_m: *a}}\nproblems: zdt1", "more than 5,000"),
        (BOMB, "use fewer aliases"),
        ("a: &a [*a]", "an alias holds itself"),
        ("a: " + "[" * 5000, "nested more than"),
        (BASE + r'name: "\U99999999"', "stands for no character"),
        (BASE + r'published: "C:\0.csv"', "line 3: an escape here stands for no character"),
        ("#" * 2**21, "larger than the limit of 1 MB"),
        ("algorithms: none.py:f\nproblems: zdt1", "line 1: there is no file"),
        ("algorithms: {name: 'pymoo:nsga2', popsize: 3}\nproblems: zdt1", "did you mean 'pop_size'"),
    ],
    ids=lambda value: repr(value[:50]),
)
def test_messages(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)


def test_a_run_is_identified_by_what_it_computes(tmp_path):
    def key(algorithm, rest=""):
        return load(tmp_path, f"algorithms: [{algorithm}]\nproblems: zdt1\n{rest}").cells[-1].key

    assert key("nsga2") == key("moimo, {name: NSGA-II, label: x, crossover: 0.9}", "seeds: 3\nmetrics: hv")
    assert len({key("nsga2"), key("nsga2", "pop_size: 50"), key("nsga2", "budgets: 9"), key("nsga3")}) == 4


def test_windows_code_pages(tmp_path, caplog, monkeypatch):
    paper = "table,problem,algorithm,metric,statistic,value,corrected,note\r\n1,ZDT1,nsga2,IGD,mean,1.5,,résumé\r\n"
    (tmp_path / "paper.csv").write_bytes(paper.encode("cp1252"))
    text = (BASE + "name: größe\n").encode("cp1252") + "published: paper.csv # é".encode()
    experiment = load(tmp_path, text)
    assert (experiment.name, experiment.paper.statements[0].note) == ("größe", "résumé")
    assert "e.yaml, line 3: not UTF-8, so read in the code page cp1252, as 'größe'" in caplog.text
    assert read_text(tmp_path / "e.yaml", 1000) == experiment.text  # or a report would call the file edited
    monkeypatch.setattr("locale.getencoding", lambda: "cp1251")
    assert load(tmp_path, (BASE + "name: опыт").encode("cp1251")).name == "опыт"
