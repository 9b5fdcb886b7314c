"""What the regression gate found: as a report, and as JUnit XML."""

import math
from collections import Counter
from xml.etree import ElementTree

from moobench.analysis.gate import FAILING, Finding, Judgement
from moobench.errors import counted
from moobench.report.document import Field, Report, Table, number
from moobench.report.p_values import p_equals, p_value
from moobench.report.tables import error_text

_WORDS = {
    "worse": "WORSE",
    "missing": "MISSING from this run",
    "new": "MISSING from the baseline",
    "better": "better",
    "same": "unchanged",
}


def _change(finding: Finding) -> str:
    if not math.isfinite(finding.change):
        return ""
    return f"{abs(finding.change):.1%} {'worse' if finding.change > 0 else 'better'}"


def _now(finding: Finding) -> Field:
    return Field(number(finding.after), remark=error_text(finding.error) if finding.error else "")


def gate_report(name: str, judgement: Judgement) -> Report:
    counts = Counter(finding.status for finding in judgement.findings)
    summary = (
        f"{counted(len(judgement.findings), 'cell')}: {counts['worse']} worse, {counts['better']} better, "
        f"{counts['missing'] + counts['new']} missing on one side; {counted(len(judgement.crashed), 'run')} crashed."
    )
    report = Report(f"{name}: {'passed' if judgement.passed else 'FAILED'}", [summary])
    moved = sorted((f for f in judgement.findings if f.status != "same"), key=lambda f: list(_WORDS).index(f.status))
    rows: list[list[Field | str]] = [
        [*f.place, _WORDS[f.status], number(f.before), _now(f), _change(f), p_value(f.p, judgement.alpha)]
        for f in moved
    ]
    if rows:
        header = ["Algorithm", "Problem", "Budget", "Metric", "Outcome", "Baseline", "Now", "Change", "p"]
        report.tables.append(Table("Cells that moved, with their medians", header, rows, 4))
    if judgement.crashed:
        report.tables.append(Table("Crashed runs", ["Run"], [[run] for run in sorted(judgement.crashed)]))
    report.notes.append(
        f"A cell moves if a one-sided rank-sum test is significant at {judgement.alpha:g}, after Holm's correction "
        f"over all cells, and the change is above {judgement.tolerance * 100:g}%."
        + " To accept what moved, write the baseline anew with --update."
        * bool(rows)
    )
    return report


def as_junit(name: str, judgement: Judgement) -> bytes:
    failures = sum(finding.status in FAILING for finding in judgement.findings)
    counts = {
        "tests": len(judgement.findings) + len(judgement.crashed),
        "failures": failures,
        "errors": len(judgement.crashed),
    }
    root = ElementTree.Element("testsuites", {key: str(count) for key, count in counts.items()})
    suite = ElementTree.SubElement(root, "testsuite", root.attrib, name=f"moobench.{name}")
    for finding in judgement.findings:
        algorithm, problem, budget, metric = finding.place
        case = ElementTree.SubElement(suite, "testcase", classname=algorithm, name=f"{metric} on {problem}, {budget}")
        message = _WORDS[finding.status]
        if not math.isnan(finding.p):
            message += f": median {number(finding.before)} in the baseline, {number(finding.after)} now"
            message += f" ({error_text(finding.error)})" * bool(finding.error)
            message += f", {p_equals(finding.p, judgement.alpha)}"
        if finding.status in FAILING:
            ElementTree.SubElement(case, "failure", message=message)
        else:
            ElementTree.SubElement(case, "system-out").text = message
    for run in judgement.crashed:
        case = ElementTree.SubElement(suite, "testcase", classname="runs", name=run)
        ElementTree.SubElement(case, "error", message="the run crashed")
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n"
