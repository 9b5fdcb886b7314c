"""The reference fronts that reports will need: each problem's own, and those of the versions that kept runs solved."""

import re
from contextlib import nullcontext
from pathlib import Path

import numpy as np

from moobench.arrays import Floats
from moobench.core.problem import Problem
from moobench.core.seeding import seeded
from moobench.digests import digest, digest_bytes, digest_code
from moobench.errors import InputError
from moobench.experiment.components import Component
from moobench.experiment.fronts import ChosenFront
from moobench.experiment.grid import Experiment, Setting
from moobench.runner.plan import Work
from moobench.store import folder as layout
from moobench.store.front_index import FrontIndex, size_of
from moobench.store.record import EarlierProblem, Record
from moobench.tracebacks import user_errors
from moobench.workers.crew import Failure
from moobench.workers.parallel import in_workers


def store_fronts(
    experiment: Experiment, folder: Path, plan: list[Work], previous: Record | None
) -> tuple[dict[str, str | None], dict[tuple[str, str], EarlierProblem]]:
    """The file of each problem by its label, and by that and its key what each cell of another version needs."""
    settings, index = {setting.component.label: setting for setting in experiment.problems}, FrontIndex(folder)
    fronts = {label: _store_own(setting, index, folder) for label, setting in settings.items()}
    chosen = {label: _store_chosen(s.chosen_front, folder) for label, s in settings.items() if s.chosen_front}
    for label, setting in settings.items():
        index.enter(setting, setting.component.fingerprint, fronts[label])
    if previous and previous.format == 1:
        _adopt_fronts(previous, experiment, folder, fronts, index)
    index.save()
    kept = {work.cell.key: work.codes[0]["problem"] for work in plan if work.codes and not work.starts_anew}
    earlier = {}
    for cell in experiment.cells:
        if (code := kept.get(cell.key, cell.problem.fingerprint)) != cell.problem.fingerprint:
            label = cell.problem.label
            front = _earlier_front(settings[label], code, fronts[label], index, folder)
            version = EarlierProblem(code=code, front=front)
            if label in chosen:  # it scores every version, but does not make them one problem
                version = EarlierProblem(code=code, front=chosen[label], apart=version.apart_from(fronts[label]))
            earlier[label, cell.key] = version
    return fronts | chosen, earlier


def _store_chosen(front: ChosenFront, folder: Path) -> str:
    if not layout.has_reference(folder, name := f"{front.key}.npy"):
        layout.write_reference(folder, name, np.ascontiguousarray(front.build()))
    return name


def _store_own(setting: Setting, index: FrontIndex, folder: Path) -> str | None:
    """Even where another is chosen: it tells versions of the problem apart, and serves once the choice is undone."""
    if not setting.chosen_front:
        return _store(setting, folder)
    known = index.fronts(setting, setting.component.fingerprint).get(size_of(setting))
    if known and layout.has_reference(folder, known):  # some of pymoo's take minutes, and no score would use it
        return known
    try:
        return _store(setting, folder)
    except InputError:
        return None


def _store(setting: Setting, folder: Path) -> str | None:
    """One of ours is made once. A user's may change without notice."""
    component = setting.component
    name = f"{digest(component.identity, setting.front_points, component.fingerprint, digest_code('problems'))}.npy"
    if not component.source and layout.has_reference(folder, name):
        return name
    if (front := current_front(setting)) is None:
        return None
    name = f"{digest_bytes(front.tobytes())}.npy" if component.source else name
    layout.write_reference(folder, name, front)
    return name


def current_front(setting: Setting) -> Floats | None:
    """Made by the code on the disk, which is what workers run."""
    component = setting.component
    try:
        if component.outdated_here:
            return _front_from_worker(component, setting.front_points)
        return front_of(component, setting.front_points, setting.problem)
    except InputError as error:
        raise InputError(f"{component.label}: {error}") from None


def front_of(component: Component, points: int | None, built: Problem | None = None) -> Floats | None:
    problem = built or component.entry().function(**component.parameters)
    with component.imports(), user_errors("computing its front"), seeded(0) if component.source else nullcontext():
        return problem.pareto_front(points)


def _front_from_worker(component: Component, points: int | None) -> Floats | None:
    with in_workers("moobench.runner.references:front_of", [(0, (component, points))], 1) as results:
        front = next(results)[1]
    if isinstance(front, Failure):
        raise InputError(f"computing its front failed: {front.reason}")
    return front


def _adopt_fronts(
    previous: Record, experiment: Experiment, folder: Path, fronts: dict[str, str | None], index: FrontIndex
) -> None:
    """Runs in format 1 keep the front that they had, unless the user wants another: a file's, or more points."""
    problems = {problem.label: problem for problem in previous.problems}
    had = {cell.key: problems[cell.problem].front for cell in previous.cells}
    by_label = {(cell.key, cell.problem): problems[cell.problem].front for cell in previous.cells}
    sizes_edited = _front_sizes(previous.text) != _front_sizes(experiment.text)
    for setting in experiment.problems:
        label, now = setting.component.label, fronts[setting.component.label]
        keys = [cell.key for cell in experiment.cells if cell.problem.label == label and cell.key in had]
        name = by_label.get((keys[0], label), had[keys[0]]) if keys else None
        if not (name and now and layout.has_reference(folder, name)) or isinstance(setting.problem._front, Path):
            continue
        if not sizes_edited or layout.read_reference(folder, name).shape == layout.read_reference(folder, now).shape:
            index.enter(setting, "", name)


def _front_sizes(text: str) -> list[str]:
    return re.findall(r"front_points\W+(\w+)", text)


def _earlier_front(setting: Setting, code: str, now: str | None, index: FrontIndex, folder: Path) -> str | None:
    """Today's file, if it has the same points."""
    known = index.fronts(setting, code)
    name = known.get(size_of(setting), next(iter(known.values())) if code else now)
    if name and not layout.has_reference(folder, name):  # only with unknown code: the plan saw to the others
        return now
    if name and now and name != now:
        then, today = (layout.read_reference(folder, own) for own in (name, now))
        return now if then.shape == today.shape and np.allclose(then, today, rtol=1e-9, atol=1e-12) else name
    return name
