"""The gate's baseline: JSON with a line for each problem, metric and cell, so that a diff shows what moved."""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel, ValidationError

from moobench.analysis.study import Study, direction, entry_of
from moobench.digests import digest
from moobench.errors import InputError
from moobench.formats.saving import read_versioned, write_atomically
from moobench.indicators.entry import Reference
from moobench.version import __version__

FORMAT = 3
PLAIN_FORMAT = 2  # of a baseline without a convention or a `front:`, which earlier releases read rightly
REFERENCE_POINTS = 500


class Scale(BaseModel):
    """`ideal` and `nadir` are those of `reference`, for the reader; all three are in minimised objectives."""

    problem: str
    code: str = ""  # the problem's fingerprint; unknown in format 1
    ideal: list[float]
    nadir: list[float]
    front_size: int | None
    given: bool = False  # the reference is the set under `front:`
    reference: list[list[float]]


class Convention(BaseModel):
    metric: str
    name: str
    parameters: dict[str, Any]


class Scores(BaseModel):
    algorithm: str
    problem: str
    budget: str
    metric: str
    direction: int  # 1 where lower is better
    scores: dict[int, float | None]  # by seed; null where undefined, as is the time of an early stop

    @property
    def place(self) -> tuple[str, str, str, str]:
        return self.algorithm, self.problem, self.budget, self.metric


class Baseline(BaseModel):
    format: int = FORMAT
    moobench: str = __version__
    convention: str = ""
    metrics: list[Convention]
    cells: list[Scores]
    problems: list[Scale]


def problem_code(source: str, fingerprint: str) -> str:
    return digest(source, fingerprint)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def small_reference(reference: Reference, whole: bool = False) -> Reference:
    """Few enough digits and, unless `whole`, points to store, so that later scores use exactly the same ones."""
    from moobench.problems.fronts import evenly

    points = reference.points if whole else evenly(reference.points, REFERENCE_POINTS)
    digits = [6 - math.floor(math.log10(extent)) for extent in reference.extent]
    rounded = [[round(value, places) for value, places in zip(point, digits)] for point in points.tolist()]
    return Reference(np.array(rounded).reshape(points.shape), reference.signs)


def baseline_of(study: Study) -> Baseline:
    cells = [
        Scores(
            algorithm=sample.algorithm,
            problem=sample.problem,
            budget=str(sample.budget),
            metric=metric.label,
            direction=direction(metric, study.problems[sample.problem]),
            scores={
                int(seed): None if math.isnan(value) or (early and entry_of(metric).fact) else _rounded(value, 6)
                for seed, value, early in zip(sample.seeds, sample.values[metric.label], sample.stopped_early)
            },
        )
        for sample in study.samples
        for metric in study.metrics
        if entry_of(metric).fits(study.problems[sample.problem].n_obj)
    ]
    scales = [
        Scale(
            problem=label,
            code=problem_code(problem.source, problem.code),
            ideal=(reference := study.reference(label)).ideal.tolist(),
            nadir=reference.nadir.tolist(),
            front_size=problem.front_size,
            given=problem.front_origin == "given",
            reference=reference.points.tolist(),
        )
        for label, problem in study.problems.items()
    ]
    metrics = [Convention(metric=m.label, name=m.name, parameters=m.parameters) for m in study.metrics]
    cells.sort(key=lambda cell: cell.place)
    return Baseline(convention=study.record.convention, metrics=metrics, cells=cells, problems=scales)


def write_baseline(path: Path, baseline: Baseline) -> None:
    def block(value: Any) -> str:
        if not isinstance(value, list):
            return json.dumps(value)
        return "[\n" + ",\n".join(f"    {json.dumps(item, ensure_ascii=False)}" for item in value) + "\n  ]"

    content = baseline.model_dump()
    if not baseline.convention and not any(scale.given for scale in baseline.problems):
        content = baseline.model_dump(exclude={"convention": True, "problems": {"__all__": {"given"}}})
        content["format"] = PLAIN_FORMAT
    body = ",\n".join(f'  "{key}": {block(value)}' for key, value in content.items())
    write_atomically(path, f"{{\n{body}\n}}\n".encode(), sync=True)


def read_baseline(path: Path) -> Baseline:
    cure = "restore it from version control, or delete it and write it anew with --update"
    if not path.exists():
        raise InputError(f"{path}: there is no such baseline; write one with --update")
    try:
        return Baseline.model_validate(read_versioned(path, FORMAT, cure))
    except ValidationError as error:
        raise InputError(f"{path}: no baseline, or damaged at {error.errors()[0]['loc'][0]}; {cure}") from None
