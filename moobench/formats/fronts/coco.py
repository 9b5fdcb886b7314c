"""COCO's archives: under % lines, a row for each point that was non-dominated when it was evaluated."""

import re

from moobench.errors import counted
from moobench.formats.fronts.columns import NAMED_PROBLEM, chosen_columns
from moobench.formats.fronts.reading import Front, Source, listing
from moobench.formats.fronts.table import Row, Table

_LEGEND = re.compile(r"^% *f(?:unction)? evaluations? *\|(.*)", re.MULTILINE)
_SIZES = re.compile(r" *(\d{1,3}) objectives *(?:\| *(\d{1,9}) variables)?")
_INSTANCE = re.compile(r"% *instance *= *(\d+)(?:, *name *= *(\S+))?")


def is_coco_file(text: str) -> bool:
    return bool(_LEGEND.search(text))


def archive_runs(source: Source, text: str) -> list[Front]:
    runs: list[tuple[str, int, Table]] = []
    name, width = "", 0
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if instance := _INSTANCE.match(line):
            name = instance[2] or f"instance {instance[1]}"
        elif legend := _LEGEND.match(line):
            if not (sizes := _SIZES.match(legend[1])):
                raise source.error("holds COCO's measures of progress, not points; take the .adat files in archive/")
            runs.append((name, int(sizes[1]), Table([], [])))
            width = 1 + int(sizes[1]) + int(sizes[2] or 0)
        elif line and not line.startswith("%"):
            row = Row(number, line.split())
            if row.width != width:
                found = f"has {counted(row.width, 'column')}, but the % line above it announces {width}"
                raise source.error(f"{found}; mend it, or remove the row", number)
            runs[-1][2].rows.append(row)
    names = list(dict.fromkeys(name for name, _, _ in runs))
    if len(names) > 1 and NAMED_PROBLEM not in source.options.ignore:
        cure = source.cure(f". If they are all one problem, add --ignore {NAMED_PROBLEM}", "")
        raise source.error(f"holds several problems or instances ({listing(names)}); keep one to a file{cure}")
    return [_front(source, *run) for run in runs if run[2].rows]


def _front(source: Source, name: str, n_obj: int, table: Table) -> Front:
    objectives = chosen_columns(source, [], table.width) or list(range(1, 1 + n_obj))
    if len(objectives) != source.n_obj:
        raise source.error(source.wrong_width(n_obj, " of objectives"))
    return Front(table.numbers(source, objectives), problem="" if source.is_problem(name) else name, is_record=True)
