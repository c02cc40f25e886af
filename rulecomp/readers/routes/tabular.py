"""Routes in a table, which has a reaction in each row."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from rulecomp.errors import RulecompError, shorten, warn
from rulecomp.readers.reading import Reading
from rulecomp.readers.routes.written import WrittenRoute, WrittenStep, route_of
from rulecomp.readers.tables import REACTIONS, ROUTE, STEP, Row, parts_of, rows_in
from rulecomp.readers.text import Text

_STEP_NUMBER = re.compile(r"(?:step ?)?(-?[0-9]{1,9})(?:[.,]([0-9]{1,9}))?([a-z]?)\.?", re.I)
Position = tuple[int, int, str]


def reactions_in(text: Text, reading: Reading) -> Iterator[WrittenStep | RulecompError]:
    for row in rows_in(text, REACTIONS, reading):
        step = _step(row)
        if isinstance(step, WrittenStep):
            name = step.name or row.cell(row.layout.find(ROUTE))
            if number := row.cell(row.layout.find(STEP)):
                name = f"{name or text.stem} step {number}"
            step = step._replace(name=name or f"{text.stem}:{row.place.line}")
        yield step


def routes_in(text: Text, reading: Reading) -> Iterator[WrittenRoute | RulecompError]:
    rows = list(rows_in(text, REACTIONS, reading))
    by_name = bool(rows) and rows[0].layout.find(ROUTE) is None and _names_are_routes(rows)
    routes: dict[str, list[Row]] = {}
    name = text.stem
    for row in rows:
        # Merged cells name a route in its first row only.
        name = row.cell(row.layout.name if by_name else row.layout.find(ROUTE)) or name
        routes.setdefault(unicodedata.normalize("NFC", name), []).append(row)
    _warn_of_look_alikes(routes)
    for name, own in routes.items():
        try:
            steps = [_named_step(row, n, by_name) for n, row in enumerate(_in_order(own), 1)]
        except RulecompError as fault:
            steps = [fault]
        yield route_of(name, steps)


def _warn_of_look_alikes(routes: dict[str, list[Row]]) -> None:
    """A slip in one row's name would cut its route in two."""
    seen: dict[str, str] = {}
    for name, rows in routes.items():
        plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".,;")
        if (other := seen.setdefault("".join(plain.split()), name)) != name:
            warn(f"{rows[0].place}: '{shorten(name)}' and '{shorten(other)}' are two routes")


def _step(row: Row) -> WrittenStep | RulecompError:
    try:
        notation, name = row.entry()
    except RulecompError as fault:
        return fault
    if len(parts_of(notation.text)) != 3:
        return notation.error(0, "a reaction is written reactants>>products")
    return WrittenStep(notation, name)


def _named_step(row: Row, position: int, name_is_route: bool) -> WrittenStep | RulecompError:
    step = _step(row)
    if isinstance(step, RulecompError) or (step.name and not name_is_route):
        return step
    number = row.cell(row.layout.find(STEP)) or str(position)
    return step._replace(name=number if number[0].isalpha() else f"step {number}")


def _names_are_routes(rows: list[Row]) -> bool:
    """Whether the column of names is one of routes, and not of single steps."""
    layout = rows[0].layout
    if not layout.headings or layout.name is None or layout.is_plain:
        return False
    names = [row.cell(row.layout.name) for row in rows]
    if layout.find(STEP) is not None:
        numbers = [row.cell(row.layout.find(STEP)) for row in rows]
        if len(set(numbers)) < len(numbers):
            return True
    runs = [len(list(run)) for _, run in groupby(names)]
    if not all(names) or len(runs) > len(set(names)) or 2 * runs.count(1) >= len(runs):
        return False
    if len(runs) > 1:
        heading = layout.headings[layout.name]
        warn(f"{rows[0].source}: each value of the column '{heading}' was taken for a route")
    return True


def _in_order(rows: list[Row]) -> list[Row]:
    written = [row.cell(row.layout.find(STEP)) for row in rows]
    numbers = [_STEP_NUMBER.fullmatch(text) for text in written]
    if not any(numbers):
        return rows
    ordered: dict[Position, Row] = {}
    for row, text, number in zip(rows, written, numbers, strict=True):
        if not number:
            raise row.place.error(row.record.fault or f"'{shorten(text)}' is no step number")
        position = (int(number[1]), int(number[2] or 0), number[3].lower())
        if position in ordered:
            raise row.place.error(
                f"step {text} is also in line {ordered[position].place.line}; "
                "a column headed 'route' tells routes apart"
            )
        ordered[position] = row
    return [ordered[position] for position in sorted(ordered)]
