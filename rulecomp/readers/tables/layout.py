"""How a table is laid out, judged from its first lines."""

import re
from typing import NamedTuple

from rulecomp.core.limits import Limits
from rulecomp.errors import InputError, Place, shorten, suggest, warn
from rulecomp.readers.reading import Reading
from rulecomp.readers.tables.records import SEPARATORS, SPACES, Lines, Record, records
from rulecomp.readers.tables.subjects import MEASURE, MOLECULES, NAME, NAMES, ROUTE, STEP, Subject
from rulecomp.readers.text import Line

DECIMAL = re.compile(r"[-+]?[0-9]*[.,][0-9]+([eE][-+]?[0-9]+)?( ?(%|g/mol|Da))?")
_WORD = re.compile(r"[^\W\d_]{3}|[^\W\x00-\x7f]")
_NOT_IN_SMILES = re.compile(r"[ad-kmqt-z]|[^\x00-\x7f]|[ADEGJ-MQRT-Z].*[ADEGJ-MQRT-Z]")
_MAP_NUMBER = re.compile(r":[0-9]+\]")


class Layout(NamedTuple):
    separator: str = SPACES
    column: int = 0
    name: int | None = None
    headings: tuple[str, ...] = ()
    header_line: int = 0

    @property
    def is_plain(self) -> bool:
        """A line has the notation, and the rest of it is the name."""
        return self.separator == SPACES and not self.column

    @property
    def heading(self) -> str:
        return "".join(self.headings[self.column : self.column + 1])

    def find(self, heading: re.Pattern[str]) -> int | None:
        others = (pair for pair in enumerate(self.headings) if pair[0] != self.column)
        return next((column for column, text in others if heading.fullmatch(text)), None)


class _Split(NamedTuple):
    """The first lines as one separator divides them."""

    separator: str
    header: Record | None
    is_headed: bool  # the header has a heading that is known
    rows: list[Record]
    fitting: dict[int, int]  # how many cells of a column hold what is wanted
    first_fit: int  # the line, or 0

    @property
    def merit(self) -> tuple[bool, bool, int, bool]:
        most = max(self.fitting.values(), default=0)
        divides = any(len(row.cells) > 1 for row in [*self.rows, *filter(None, [self.header])])
        return most > 0, self.is_headed, most, divides


def notation_in(cell: str) -> str:
    """A cell without its CXSMILES extension."""
    return cell.partition(" |")[0].rstrip()


def is_wordy(cell: str) -> bool:
    """Prose, as opposed to a notation with a slip in it."""
    return bool(_WORD.search(cell) and _NOT_IN_SMILES.search(cell)) and not set(cell) & set("[>=")


def is_header(record: Record, subject: Subject, reading: Reading) -> bool:
    asked = "" if (reading.column or "").isdecimal() else (reading.column or "").casefold()
    return (
        any(
            subject.heading.fullmatch(cell) or (asked and cell.casefold() == asked)
            for cell in record.cells
        )
        and not any(  # but one letter, such as N for a number, may be a heading
            len(cell) > 1 and subject.fits(cell, reading.limits)
            for cell in record.cells[: 1 if subject is MOLECULES else None]
        )
    )


def layout_of(sample: list[Line], source: str, subject: Subject, reading: Reading) -> Layout:
    present = [s for s in SEPARATORS if s == SPACES or any(s in line for _, line in sample)]
    if any(line.lstrip().startswith('"') for _, line in sample) and present == [SPACES]:
        present.insert(0, ",")  # a single column, in quotes
    splits = [_split(sample, separator, subject, reading) for separator in present]
    # A header below the data of another one starts a second table.
    data = [split.first_fit for split in splits if split.is_headed and split.first_fit]
    splits = [s for s in splits if not (data and s.header and s.header.number > min(data))]
    split = max(splits, key=lambda split: split.merit)
    headings = tuple(split.header.cells) if split.header else ()
    place = Place(source, split.header.number if split.header else 0)
    if reading.column:
        column = _asked_column(reading.column, headings, split, place)
    elif split.fitting or split.header:
        column = _likely_column(split, headings, subject, place)
    else:
        return Layout()
    if split.header and not split.is_headed and not _is_familiar(headings, subject):
        warn(f"{place}: '{shorten(split.header.line.strip())}' was taken for the header")
    layout = Layout(split.separator, column, None, headings, place.line)
    return layout._replace(name=_name_column(layout, split, subject))


def _split(sample: list[Line], separator: str, subject: Subject, reading: Reading) -> _Split:
    found = list(records(Lines(sample), separator))
    fits = [_fitting_columns(record, subject, reading.limits) for record in found]
    headers = [is_header(record, subject, reading) for record in found]
    first = next((i for i, own in enumerate(fits) if own and not headers[i]), len(found))
    header = max((index for index in range(first) if headers[index]), default=None)
    is_headed = header is not None
    if header is None and first < len(found):
        # Of the lines of words above the data, a title has fewer cells and units come later.
        wordy = [
            index
            for index, record in enumerate(found[:first])
            if any(is_wordy(record.cell(column)) for column in fits[first])
            and (_is_familiar(tuple(record.cells), subject) or _is_wide(record, separator))
        ]
        header = max(wordy, key=lambda i: sum(map(bool, found[i].cells)), default=None)
    start = 0 if header is None else header + 1
    end = next((index for index in range(start, len(found)) if headers[index]), len(found))
    fitting: dict[int, int] = {}
    for own in fits[start:end]:
        for column in own:
            fitting[column] = fitting.get(column, 0) + 1
    record = None if header is None else found[header]
    line = found[first].number if fitting else 0
    return _Split(
        separator, record, is_headed, found[start:end], dict(sorted(fitting.items())), line
    )


def _fitting_columns(record: Record, subject: Subject, limits: Limits) -> list[int]:
    return [i for i, cell in enumerate(record.cells) if subject.fits(notation_in(cell), limits)]


def _is_wide(record: Record, separator: str) -> bool:
    return separator != SPACES and len(record.cells) > 1


def _is_familiar(headings: tuple[str, ...], subject: Subject) -> bool:
    return any(text.lower() in NAMES or subject.favoured.search(text) for text in headings)


def _asked_column(asked: str, headings: tuple[str, ...], split: _Split, place: Place) -> int:
    folded = [heading.casefold() for heading in headings]
    if asked.casefold() in folded:
        return headings.index(asked) if asked in headings else folded.index(asked.casefold())
    width = max([len(headings), *(len(row.cells) for row in split.rows)])
    if re.fullmatch(r"[0-9]{1,9}", asked):
        if not 1 <= int(asked) <= width:
            raise place.error(f"--column {asked}: the columns are numbered from 1 to {width}")
        return int(asked) - 1
    hint = suggest(asked, headings) if headings else "there is no header, so give its number"
    raise place.error(f"--column: no column is called '{shorten(asked)}'; {hint}")


def _likely_column(split: _Split, headings: tuple[str, ...], subject: Subject, place: Place) -> int:
    named = [column for column, text in enumerate(headings) if subject.heading.fullmatch(text)]
    if named and (subject is MOLECULES or not split.fitting):
        return named[0]
    if subject is MOLECULES and not headings and _starts_with_notation(split.rows):
        return 0
    most = max(split.fitting.values(), default=0)
    columns = [column for column, count in split.fitting.items() if 2 * count > most] or [0]
    rivals = columns
    mapped = [c for c in columns if any(_MAP_NUMBER.search(row.cell(c)) for row in split.rows)]
    if subject is not MOLECULES and mapped:
        columns = rivals = mapped
    favoured = [c for c in columns if c < len(headings) and subject.favoured.search(headings[c])]
    columns = favoured or [column for column in columns if split.fitting.get(column, 0) == most]
    columns = columns or rivals
    if len(rivals) > 1:
        shown = [f"'{headings[c]}'" if headings[c : c + 1] else str(c + 1) for c in rivals]
        doubt = f"{place}: the columns {shorten(' and '.join(shown), 200)} each hold a "
        if len(columns) > 1 and (headings or columns[0]):
            raise InputError(f"{doubt}{subject.noun}; choose one with --column")
        taken = shown[rivals.index(columns[0])]
        warn(f"{doubt}{subject.noun}; {taken} was read, and --column chooses another")
    return columns[0]


def _starts_with_notation(rows: list[Record]) -> bool:
    """A broken SMILES, or one of pseudo-atoms, must not become the ID of a name like ``NO``."""
    firsts = " ".join(row.cell(0) for row in rows)
    return bool(re.search(r"[(\[=*]", firsts)) and not re.search("[ad-kmqt-z][a-z]{3}", firsts)


def _name_column(layout: Layout, split: _Split, subject: Subject) -> int | None:
    lowered = [heading.lower() for heading in layout.headings]
    for known in NAMES:
        if known in lowered and lowered.index(known) != layout.column:
            return lowered.index(known)
    rows = [row for row in split.rows if row.cell(layout.column)]
    taken: set[int | None] = {layout.column}
    if subject is not MOLECULES:
        taken |= {layout.find(ROUTE), layout.find(STEP), *split.fitting}
        named = (c for c, text in enumerate(lowered) if c not in taken and NAME.fullmatch(text))
        column = next(named, None)
        if column is not None or layout.find(ROUTE) is not None:
            return column  # a step of a route is known by its number
    for column in range(len(lowered) or max((len(row.cells) for row in rows), default=0)):
        heading = "".join(lowered[column : column + 1])
        values = [value for row in rows if (value := row.cell(column))]
        decimals = sum(DECIMAL.fullmatch(value) is not None for value in values)
        is_measure = MEASURE.fullmatch(heading) or 2 * decimals > len(values)
        if column not in taken and (heading or values) and not is_measure:
            return column
    return None
