"""One self-contained HTML page: the answer, the tables, the figures, and how they were made."""

import base64
import io
from collections import defaultdict
from pathlib import Path
from typing import Any

import jinja2
from PIL import Image

from moobench.analysis.ranking import rank
from moobench.analysis.study import Study, entry_of
from moobench.report.document import Field, Report, Table
from moobench.report.gallery import Wishes, pictures
from moobench.report.headline import answer
from moobench.report.layout import Options

_KINDS = ("ranks", "fronts", "convergence", "box")


def _embedded(png: bytes) -> str:
    """With a palette a figure takes a third of the room."""
    stream = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(stream, "png")
    return base64.b64encode(stream.getvalue()).decode()


def _section(study: Study, report: Report, options: Options, jobs: int | None) -> dict[str, Any]:
    metrics = sorted(study.metrics, key=lambda metric: bool(entry_of(metric).fact))
    rankings = [(metric, ranking) for metric in metrics if (ranking := rank(study, metric, options.centre))]
    ranks = [dict(zip(ranking.labels, ranking.test.mean_ranks)) for _, ranking in rankings]
    rows: list[list[Field | str]] = [
        [
            label,
            *(
                Field(f"{own[label]:.2f}", own[label] == min(own.values()) < max(own.values())) if label in own else ""
                for own in ranks
            ),
        ]
        for label in sorted(study.algorithms, key=lambda label: ranks[0].get(label, 1e9) if ranks else 0)
    ]
    figures = defaultdict(list)
    most_runs = 11 if len(study.samples) <= 100 else 5  # scoring snapshots takes time
    wishes = Wishes(_KINDS, dpi=90, most_runs=most_runs, centre=options.centre)
    for picture in pictures(study, wishes, jobs):
        group = "Critical-difference diagrams" if picture.kind == "ranks" else picture.subject
        figures[group].append((f"{picture.kind}: {picture.subject}", _embedded(picture.data)))
    header = ["Algorithm", *(metric.label for metric, _ in rankings)]
    return {
        "report": report,
        "answers": [answer(metric, ranking, study) for metric, ranking in rankings],
        "ranks": Table("Mean rank over the problems (1 is best)", header, rows) if ranks else None,
        "figures": figures,
        "record": study.record,
    }


def as_html(parts: list[tuple[Study, Report]], options: Options, jobs: int | None) -> str:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    template = environment.from_string(Path(__file__).with_name("page.html").read_text("utf-8"))
    return template.render(sections=[_section(study, report, options, jobs) for study, report in parts])
