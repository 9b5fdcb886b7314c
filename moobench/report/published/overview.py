"""What a comparison with a paper comes to: counts of verdicts, its claims, and how they depend on the reading."""

from moobench.analysis.published.claims import Claim, claim_of, count_wins, places_here
from moobench.analysis.published.rule import CLOSE, CONFIDENCE, KINDS, STANDARD_ERRORS, TIME_FACTOR
from moobench.analysis.published.tallies import OWN, Tally, role_of, tallies, tally
from moobench.analysis.published.verdicts import Judge
from moobench.analysis.study import entry_of
from moobench.errors import counted, listing
from moobench.experiment.published import Statement
from moobench.report.document import NO_VALUE, Field, Table
from moobench.report.published.tables import UNRANKED

_RULE = (
    f"The margin is {CLOSE:.0%} of the printed mean's distance from the nearer end of its scale (0, the optimum, or "
    f"the whole front's volume), or else its rounding. A mean agrees if the {CONFIDENCE:.0%} interval of its gap from "
    f"ours lies within the margin, and differs if it lies outside and the gap is over {STANDARD_ERRORS} standard "
    "errors. Otherwise it is inconclusive. Impossible means beyond a limit computed from the reference front. A "
    "difference may lie in our reading of the paper."
)
_WRONG = (
    "Wrong algorithm: how often the same printed means agree with our runs of another algorithm of their row. "
    "Agreement tells of the algorithm only as far as it exceeds that."
)
_TIMES = f"Times are compared as shares of their row, within a factor of {TIME_FACTOR:g}."
_RATES = ["Agreement", "Wrong algorithm"]


def stated(judge: Judge, *statistics: str) -> list[Statement]:
    return [f for part in judge.parts().values() for f in part if f.statistic in statistics]


def _rate(agreeing: int, judged: int) -> str:
    return f"{agreeing / judged:.0%} of {judged}" if judged else NO_VALUE


def _counts(counts: Tally) -> list[str]:
    return [*(str(counts.kinds[kind]) for kind in KINDS), _rate(*counts.agreement), _rate(*counts.wrong_agreement)]


def by_role(judge: Judge) -> Table:
    means = stated(judge, "mean")
    scores, times = ([f for f in means if judge.is_time(f) == is_time] for is_time in (False, True))
    rows: list[list[Field | str]] = [[role, *_counts(counts)] for role, counts in tallies(judge, scores).items()]
    rows += [["times, of all", *_counts(tally(judge, times))]] if times else []
    header = ["Whose", *map(str.capitalize, KINDS), *_RATES]
    notes = [_RULE + f" {_TIMES}" * bool(times), _WRONG]
    return Table(f"Verdicts on {counted(len(means), 'printed mean')}", header, rows, 1, notes)


def _outcome(claim: Claim | None) -> list[str]:
    if claim is None:
        return ["none"] * 2
    qualifiers = ", with the worst first" * claim.is_reversed + ", of those ranked" * bool(claim.left_out)
    return ["same" if claim.same_order else "differs", claim.outcome + qualifiers]


def by_table(judge: Judge, claims: dict[tuple[str, str], Claim | None]) -> Table:
    rows: list[list[Field | str]] = []
    for place, claim in claims.items():
        means = [statement for statement in judge.parts()[place] if statement.statistic == "mean"]
        for at, (role, counts) in enumerate(tallies(judge, means).items()):
            rows.append([*(["", ""] if at else place), role, *_counts(counts), *(["", ""] if at else _outcome(claim))])
    header = ["Table", "Metric", "Whose", *map(str.capitalize, KINDS), *_RATES, "Ranking", "Claim"]
    notes = [
        f"The claim is that {judge.paper.proposed} has the best mean rank. It is inconclusive where the noise of our "
        "runs allows both."
    ]
    if any(claim is None or claim.left_out for claim in claims.values()):
        notes.append(f"{UNRANKED.capitalize()}.")
    return Table("By table", header, rows, 3, notes)


def _won(judge: Judge, claims: list[Statement], label: str) -> str:
    won = count_wins(judge, claims)
    return f"{won.outright[label]}" + f" (+{won.shared[label]} shared)" * bool(won.shared[label])


def wins(judge: Judge, claims: list[Statement]) -> Table:
    labels, rows = [judge.paper.proposed, *judge.rivals], list[list[Field | str]]()
    groups = {statement.metric: [other for other in claims if other.metric == statement.metric] for statement in claims}
    for name, group in (groups | {"all": claims}).items():
        claimed = count_wins(judge, group).claimed
        rows.append([name, "paper", *(str(claimed[label]) for label in labels)])
        rows.append(["", "ours", *(_won(judge, group, label) for label in labels)])
    outright, proposed = count_wins(judge, claims).outright, judge.paper.proposed
    holds = all(outright[proposed] > outright[label] for label in judge.rivals)
    notes = [
        f"Here {proposed} {'wins' if holds else 'does not win'} more rows outright than each rival. As in the "
        "paper, the best mean wins a row, by however little."
    ]
    if stand_ins := [statement.our_problem for statement in claims if judge.is_substitute(statement)]:
        notes.append(
            f"{listing(stand_ins)} are substitutes for the paper's problems, so only the counts can be compared."
        )
    return Table(f"Rows won, of {len(claims)}", ["Metric", "", *labels], rows, 2, notes, 2)


def _places(places: tuple[int, int] | None) -> str:
    return NO_VALUE if places is None else " to ".join(map(str, dict.fromkeys(places)))


def _conclusions(judge: Judge) -> dict[str, str]:
    """What one reading comes to, by the heading of each column."""
    found: dict[str, str] = {}
    scores = [f for f in stated(judge, "mean") if not judge.is_time(f)]
    if own := [statement for statement in scores if role_of(judge, statement) == OWN]:
        counts = tally(judge, own)
        found |= {kind.capitalize(): str(counts.kinds[kind]) for kind in ("agrees", "inconclusive", "differs")}
        found |= dict(zip(_RATES, _counts(counts)[-len(_RATES) :]))
    tables = ([f for f in scores if (f.table, f.metric) == place] for place in judge.parts())
    claims = [claim_of(judge, means) for means in tables if means]
    if made := [c for c in claims if c and c.printed.leads(c.proposed) and not c.is_reversed]:
        undecided = sum(claim.outcome == "inconclusive" for claim in made)
        held = f"{sum(claim.outcome == 'holds' for claim in made)} of {len(made)}"
        found["Claims that hold"] = held + f" (+{undecided} inconclusive)" * bool(undecided)
    if winners := stated(judge, "winner"):
        found[f"Rows won, of {len(winners)}"] = _won(judge, winners, judge.paper.proposed)
    metrics = [label for label, metric in judge.metrics.items() if not entry_of(metric).fact]
    return found | {f"Place on {label}": _places(places_here(judge, label)) for label in metrics}


def readings(judge: Judge) -> Table:
    meanings = {judge.paper.proposed: "the default"} | judge.paper.readings
    found = {label: _conclusions(judge.reading(label)) for label in meanings}
    header = list(dict.fromkeys(heading for own in found.values() for heading in own))
    rows: list[list[Field | str]] = [
        [label, *(own.get(key, NO_VALUE) for key in header)] for label, own in found.items()
    ]
    notes = [
        f"Each reading takes the place of {judge.paper.proposed} in turn; times are left out. A place is by mean rank "
        f"among {len(judge.rivals) + 1}, with {listing(judge.rivals, 12)}, from our runs alone and with the best "
        f"first. Its range is what their noise allows, at {CONFIDENCE:.0%}.",
        *(f"{label}: {text.rstrip('.')}." for label, text in meanings.items()),
    ]
    return Table(f"Readings of {judge.paper.proposed}", ["Reading", *header], rows, 1, notes)
