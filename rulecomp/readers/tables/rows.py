"""The rows of a table that hold data, read one at a time."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rulecomp.errors import Place, shorten, warn
from rulecomp.readers.reading import Reading
from rulecomp.readers.smiles import Notation, without_extension
from rulecomp.readers.tables.layout import DECIMAL, Layout, is_header, layout_of, notation_in
from rulecomp.readers.tables.records import (
    SEPARATORS,
    SPACES,
    Lines,
    Record,
    is_blank,
    is_comment,
    record_of,
)
from rulecomp.readers.tables.subjects import MOLECULES, Subject
from rulecomp.readers.text import Line, Text

_SAMPLE = 40  # lines
_FIRST_FIELD = re.compile(r"(?:\[[^\[\]]*\]|[^\s,;])*")
_MAY_BE_HEADER = re.compile("smi|sma|reaction|rxn|template|rule", re.IGNORECASE)
_TOTAL = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt|average|mean|count|итого|всего|合计|合計)"
    r"\b[\W\d]*+(rows?)?\W*",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"|[-\u2013\u2014]+|\(.*\)|\[.*\]|units?|text|string|n/?a|%|°?[CK]|k?Da|eq(uiv)?\.?|h|min|s"
    r"|[kmµμnu]?(g|[lL]|M|mol|J|cal)(/\w+)?",
    re.IGNORECASE,
)
_GUARDED = re.compile(r"'+[-=+@]")  # what keeps a spreadsheet from taking text for a formula


class Row(NamedTuple):
    source: str
    record: Record
    layout: Layout
    subject: Subject

    @property
    def place(self) -> Place:
        return Place(self.source, self.record.number)

    def cell(self, column: int | None) -> str:
        text = self.record.cell(column)
        return text[1:] if _GUARDED.match(text) else text

    def entry(self) -> tuple[Notation, str]:
        """The notation and its name, which may be empty. A broken row raises its fault."""
        line, layout, place = self.record.line, self.layout, self.place
        if _is_plain(line, layout, self.subject):
            text, name = _plain(line, self.subject)
            if self.subject is not MOLECULES and text.count(">") < 2 <= line.count(">"):
                raise place._replace(column=line.find(text) + 1).error(
                    "a reaction has no spaces in it, since a space starts its name"
                )
            name = without_extension(name, place)
            if layout.headings and layout.name is None and DECIMAL.fullmatch(name):
                name = ""
        else:
            text, name = self._in_cells()
        return Notation(text, place._replace(column=line.find(text) + 1)), name

    def _in_cells(self) -> tuple[str, str]:
        record, layout, place = self.record, self.layout, self.place
        if record.fault:
            raise place.error(record.fault)
        cell, width = record.cell(layout.column), len(layout.headings)
        if not cell:
            raise place.error(f"column {layout.column + 1}, the {self.subject.noun}, is empty")
        if width and layout.column and any(record.cells[width:]):
            raise place.error(f"the header has {width} columns, but this row has more")
        text = notation_in(cell)
        if without_extension(cell[len(text) :].strip(), place):
            text = cell  # it was no extension, and the parser says so
        name = self.cell(layout.name)
        if not layout.headings and not layout.column and layout.name == 1:
            name = without_extension(_with_locants(record, layout.separator) or name, place)
        return text, name


def rows_in(text: Text, subject: Subject, reading: Reading) -> Iterator[Row]:
    """Titles, headers, units and totals are passed over. Files that were joined may have several
    headers, each with a layout of its own."""
    lines = Lines(text.lines)
    while layout := _next_layout(lines, text, subject, reading):
        is_first = True
        for number, line in lines:
            if is_blank(line):
                continue
            following = Lines([]) if is_comment(line) else lines
            record = record_of(number, line, following, layout.separator)
            row = Row(text.source, record, layout, subject)
            if is_comment(line):
                _warn_if_data(row, reading)
            elif number <= layout.header_line:
                if number < layout.header_line and _may_be_data(line, subject, reading):
                    warn(f"{row.place}: '{shorten(line)}' was taken for a title")
            elif not is_first and _is_new_header(row, reading):
                lines.put_back([(number, line)])
                break
            elif not _is_total(row) and not (
                is_first and _is_units(row) and not _fits(row, reading)
            ):
                is_first = False
                yield row


def _next_layout(lines: Lines, text: Text, subject: Subject, reading: Reading) -> Layout | None:
    """Judged by lines that are then put back. Plain lines in a pipe are not kept waiting."""
    is_table = text.suffix in (".csv", ".tsv") or reading.column is not None
    sample: list[Line] = []
    count = 0
    for number, line in lines:
        if line.startswith("#") and _is_marked_header(line, subject):
            line = "number" + line[1:]
        is_data = not is_blank(line) and not is_comment(line)
        if is_data and not count and not is_table and _starts_plainly(line, subject, reading):
            lines.put_back([(number, line)])
            return Layout()
        count += is_data
        sample += [(number, line)] if count else []
        if count == _SAMPLE:
            break
    lines.put_back(sample)
    return layout_of(sample, text.source, subject, reading) if sample else None


def _may_be_data(line: str, subject: Subject, reading: Reading) -> bool:
    cells = (cell for mark in SEPARATORS for cell in record_of(0, line, Lines([]), mark).cells)
    return any(len(cell) > 1 and subject.fits(cell, reading.limits) for cell in cells)


def _fits(row: Row, reading: Reading) -> bool:
    return row.subject.fits(notation_in(row.record.cell(row.layout.column)), reading.limits)


def _warn_if_data(row: Row, reading: Reading) -> None:
    """An ID such as ``#12`` in the first column makes a row look like a comment."""
    if row.layout.column and row.layout.separator != SPACES and _fits(row, reading):
        warn(f"{row.place}: a row that starts with # is a comment; quote that cell to read it")


def _is_marked_header(line: str, subject: Subject) -> bool:
    """A header whose first column is ``#``, which is no comment."""
    cells = re.split("[\t,;]", line)
    return cells[0] == "#" and any(subject.heading.fullmatch(cell.strip()) for cell in cells)


def _starts_plainly(line: str, subject: Subject, reading: Reading) -> bool:
    first = line.split(None, 1)[0]
    return (
        not first.startswith('"')
        and subject.fits(first, reading.limits)
        and all(len(record_of(0, first, Lines([]), mark).cells) == 1 for mark in ",;")
        and not (subject is MOLECULES and _has_mass(line))
        and not is_header(Record(0, line, line.split()), subject, reading)
    )


def _has_mass(line: str) -> bool:
    return any(DECIMAL.fullmatch(cell.strip()) for cell in line.split("\t")[1:2])


def _is_plain(line: str, layout: Layout, subject: Subject) -> bool:
    if layout.is_plain or layout.column:
        return layout.is_plain
    if layout.separator not in line:
        return subject is MOLECULES or not line.lstrip().startswith('"')
    # Without a header, each line may have a separator of its own.
    first = notation_in(line.partition(layout.separator)[0].strip())
    return not layout.headings and len(first.split()) > 1 and not first.startswith('"')


def _plain(line: str, subject: Subject) -> tuple[str, str]:
    line = line.strip()
    if line.startswith('"'):
        text, _, rest = line[1:].partition('"')
    elif subject is not MOLECULES:
        text, *others = line.split(None, 1)
        return text, "".join(others)
    else:
        match = _FIRST_FIELD.match(line)
        assert match
        text, rest = match[0], line[match.end() :]
    fields = rest.strip(" \t,;").split("\t")
    if fields[0].startswith("|") and fields[0].endswith("|") and line[len(text)] == " ":
        return text, " ".join(fields[:2])  # an extension, and then the name
    return text, fields[0].strip().strip('"')


def _with_locants(record: Record, separator: str) -> str:
    """In ``OCCO,ethane-1,2-diol`` no header says that the last comma ends a cell."""
    if separator == "\t" or '"' in record.line:
        return ""
    rest = (
        record.line.lstrip()[len(record.cells[0]) :].strip(" \t,;").split("\t")[0].split(separator)
    )
    while len(rest) > 1 and DECIMAL.fullmatch(rest[-1].strip()):
        rest.pop()
    return separator.join(rest).strip()


def _is_new_header(row: Row, reading: Reading) -> bool:
    line = row.record.line
    if ">>" in line or not (_MAY_BE_HEADER.search(line) or reading.column):
        return False
    others: tuple[str, ...] = (
        SEPARATORS if row.layout.is_plain or len(row.record.cells) == 1 else ()
    )
    if row.subject is not MOLECULES:  # too many a sentence has the word "reaction"
        others = tuple(mark for mark in others if mark != SPACES)
        if row.layout.is_plain and not row.layout.headings and "\t" not in line:
            return False
    splits = [row.record, *(record_of(0, line, Lines([]), mark) for mark in others)]
    return any(is_header(split, row.subject, reading) for split in splits)


def _is_total(row: Row) -> bool:
    record, layout = row.record, row.layout
    if layout.is_plain and not layout.headings:
        return False
    own = record.cell(layout.column)
    label = next((cell for cell in record.cells if cell), "")
    return bool(_TOTAL.fullmatch(label)) and (own == label or not any(map(str.isalpha, own)))


def _is_units(row: Row) -> bool:
    cells = row.record.cells
    return bool(row.layout.headings and cells) and all(
        _UNIT.fullmatch(cell) and not re.search(r">|\]\.?\[", cell) for cell in cells
    )
