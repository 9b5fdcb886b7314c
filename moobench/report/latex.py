"""LaTeX that needs booktabs alone. A table too large for a page is cut into parts."""

import re
import unicodedata
from collections.abc import Iterator

from moobench.report.document import Field, Report, Table

_PAGE_CHARACTERS = 96  # of \scriptsize, across a text block of 12 cm or more
_PAGE_ROWS = 42
_FLOATS = 8  # between page flushes; LaTeX can hold back only so many

_ESCAPES = {
    **{symbol: f"\\{symbol}" for symbol in "&%$#_{}"},
    **{symbol: f"{{{symbol}}}" for symbol in "[]*"},  # after \\ or a rule they would be read as arguments
    **{symbol: f"${symbol}$" for symbol in "<>|"},
    "\\": r"$\backslash$",
    "~": r"$\sim$",
    "^": r"\^{}",
    '"': "''",
    "`": "'",
    "\u2013": "--",
    "\u2014": "---",
    "\u2019": "'",
    "\xd7": r"$\times$",
    "\xb1": r"$\pm$",
    "\xb5": r"$\mu$",
    **dict(zip("ßøØłŁæÆœŒ", (f"\\{name}{{}}" for name in ("ss", "o", "O", "l", "L", "ae", "AE", "oe", "OE")))),
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc"))
_GREEK = {x: unicodedata.name(x).split()[-1].lower().replace("lamda", "lambda") for x in "αβγδεζηθικλμνξπρστυφχψω"}
_ESCAPES |= {letter: f"$\\{name}$" for letter, name in _GREEK.items()}
_ESCAPES |= {letter.upper(): f"$\\{_GREEK[letter].capitalize()}$" for letter in "γδθλξπσφψω"}


def _symbol(character: str) -> str:
    if character in _ESCAPES or character.isascii():
        return _ESCAPES.get(character, character)
    base, *accents = list(unicodedata.normalize("NFD", character))
    if base.isascii() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"(U+{ord(character):04X})"  # pdflatex has no glyph for it


def escape(text: str) -> str:
    parts = re.split("(?<=-)(?=-)", unicodedata.normalize("NFC", " ".join(text.split())))  # or -- becomes a dash
    return "{}".join("".join(map(_symbol, part)) for part in parts)


def _cell(field: Field) -> str:
    text = rf"\textbf{{{escape(field.text)}}}" if field.best else escape(field.text)
    return field._replace(mark=f"${field.mark}$" * bool(field.mark)).joined(text)


def _column_groups(table: Table) -> list[list[int]]:
    fields = table.fields
    widths = [
        2 + max([len(name), *(len(row[i].joined(row[i].text)) for row in fields)])
        for i, name in enumerate(table.header)
    ]
    stubs, groups = list(range(table.stubs)), [list(range(table.stubs))]
    for column in range(table.stubs, len(widths)):
        if len(groups[-1]) > table.stubs and sum(widths[i] for i in [*groups[-1], column]) > _PAGE_CHARACTERS:
            groups.append(list(stubs))
        groups[-1].append(column)
    return groups


def _floats(table: Table) -> Iterator[str]:
    fields = table.fields
    parts = [(group, start) for group in _column_groups(table) for start in range(0, len(fields), _PAGE_ROWS)]
    for at, (group, start) in enumerate(parts, 1):
        title = table.title + f" (part {at} of {len(parts)})" * (len(parts) > 1)
        lines = [r"\begin{table}[htbp]", r"\centering", rf"\caption{{{escape(title)}}}", r"\scriptsize"]
        lines += [r"\setlength{\tabcolsep}{3pt}", rf"\begin{{tabular}}{{{'l' * len(group)}}}", r"\toprule"]
        lines += [" & ".join(escape(table.header[i]) for i in group) + r" \\", r"\midrule"]
        for index, row in enumerate(fields[start : start + _PAGE_ROWS], start):
            lines += [r"\midrule"] * (index == len(fields) - table.totals)
            lines.append(" & ".join(_cell(row[i]) for i in group) + r" \\")
        lines += [r"\bottomrule", r"\end{tabular}"]
        if at == len(parts):
            notes = ["Bold marks the best."] * any(field.best for row in fields for field in row) + table.notes
            lines.append(rf"\par\smallskip\parbox{{\linewidth}}{{{escape(' '.join(notes))}}}")
        yield "\n".join([*lines, r"\end{table}"])


def as_latex(report: Report) -> str:
    blocks = [f"% {escape(report.title)}. Needs \\usepackage{{booktabs}}."]
    blocks += [
        rf"\noindent{{\footnotesize\raggedright\textbf{{Doubt.}} {escape(doubt)}\par}}" for doubt in report.doubts
    ]
    for at, block in enumerate((block for table in report.tables for block in _floats(table)), 1):
        blocks += [block, *[r"\clearpage"] * (at % _FLOATS == 0)]
    blocks += [rf"\noindent{{\footnotesize\raggedright {escape(' '.join(report.notes))}\par}}"] * bool(report.notes)
    return "\n\n".join(blocks) + "\n"


def standalone(body: str) -> str:
    opening = [r"\documentclass{article}", r"\usepackage[margin=2cm]{geometry}", r"\usepackage{booktabs}"]
    return "\n".join([*opening, r"\begin{document}", body, r"\end{document}", ""])
