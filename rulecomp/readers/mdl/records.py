"""Where the records of SD, RD and reaction files start and end, and the molfiles in a reaction."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rulecomp.errors import Place, plural
from rulecomp.readers.text import Text

_V3000_ROLES = ("REACTANT", "PRODUCT", "AGENT")
_V3000_HEADER = ["", "", "", "  0  0  0     0  0            999 V3000"]


class Record(NamedTuple):
    start: int
    lines: list[str]
    fields: dict[str, str]  # an RD file's data, by the last part of each name

    @property
    def is_reaction(self) -> bool:
        return bool(self.lines) and self.lines[0].startswith("$RXN")

    @property
    def name(self) -> str:
        title = "".join(self.lines[self.is_reaction :][:1]).strip()
        return title or self.fields.get("NAME") or self.fields.get("ID", "")


class Molfile(NamedTuple):
    start: int
    lines: list[str]


def sd_records(text: Text) -> Iterator[Record]:
    start = 1
    lines: list[str] = []
    for number, line in text.lines:
        if line.startswith("$$$$"):
            yield Record(start, lines, {})
            start, lines = number + 1, []
        else:
            lines.append(line)
    if any(line.strip() for line in lines):
        yield Record(start, lines, {})


def rd_records(text: Text) -> Iterator[Record]:
    """Those of an RD file, or of reaction files that were joined."""
    record = Record(1, [], {})
    field: str | None = None
    is_open = False  # a record has been announced, so it counts even if it is empty
    for number, line in text.lines:
        is_reaction = line.startswith("$RXN")
        if is_reaction or line.startswith(("$RFMT", "$MFMT", "$RIREG", "$REREG", "$RDFILE")):
            if any(map(str.strip, record.lines)) or (is_open and not is_reaction):
                yield record
            record = Record(number + line.startswith("$MFMT"), [line] if is_reaction else [], {})
            field, is_open = None, not line.startswith("$RDFILE")
        elif line.startswith("$DTYPE"):
            field = line[6:].strip().rpartition(":")[2].upper()
        elif field is not None:
            if line.startswith("$DATUM"):
                record.fields.setdefault(field, line[6:].strip())
        elif is_open or not line.startswith(("$DATM", "#")):
            record.lines.append(line)
    if is_open or any(map(str.strip, record.lines)):
        yield record


def molfiles_of(record: Record, source: str) -> list[list[Molfile]]:
    """The educts, the agents and the products."""
    place = Place(source, record.start)
    if not record.is_reaction:
        raise place.error("this is no reaction, which would start with $RXN")
    educts, products, agents = (_v3000 if "V3000" in record.lines[0] else _v2000)(record, place)
    if not educts and not products:
        raise place.error("the reaction that starts here has no molecules")
    return [educts, agents, products]


def _v2000(record: Record, place: Place) -> list[list[Molfile]]:
    lines = record.lines
    starts = [index for index, line in enumerate(lines) if line.startswith("$MOL")]
    header = [line for line in lines[1 : starts[0] if starts else None] if line.strip()]
    counts = re.fullmatch(
        r" *([0-9]{1,3}) +([0-9]{1,3})(?: +([0-9]{1,3}))?\s*", "".join(header[-1:])
    )
    if not counts:
        raise place.error("the reaction that starts here lacks its counts of educts and products")
    educts, products, agents = map(int, counts.groups("0"))
    if len(starts) != (total := educts + products + agents):
        raise place.error(
            f"the reaction that starts here announces {plural(total, 'molfile')}"
            f" and has {len(starts)}"
        )
    found = [
        Molfile(record.start + start + 1, lines[start + 1 : end])
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=False)
    ]
    return [found[:educts], found[educts : educts + products], found[educts + products :]]


def _v3000(record: Record, place: Place) -> list[list[Molfile]]:
    found: dict[str, list[Molfile]] = {role: [] for role in _V3000_ROLES}
    role, start, counts = "", 0, []
    for index, line in enumerate(record.lines):
        match line.upper().split()[2:]:
            case ["COUNTS", *numbers] if not role:
                counts = numbers
            case ["BEGIN", word] if word in found:
                role = word
            case ["BEGIN", "CTAB", *_]:
                start = index
            case ["END", "CTAB"] if role:
                lines = [*_V3000_HEADER, *record.lines[start : index + 1], "M  END"]
                found[role].append(Molfile(record.start + start, lines))
    if counts[:2] != [str(len(found[role])) for role in _V3000_ROLES[:2]]:
        raise place.error("the reaction that starts here lacks molecules that its counts announce")
    return list(found.values())
