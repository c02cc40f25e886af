"""MOLECULES: a SMILES string, a ``.smi``, ``.sdf``, ``.mol`` or graph ``.gml`` file, or ``-``."""

import csv
import os
import re
from collections.abc import Iterator
from pathlib import Path

from rulecomp.chemistry.aromaticity import in_form
from rulecomp.core.limits import Limits
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, Place, RulecompError, shorten, warn
from rulecomp.readers import formats, gml
from rulecomp.readers.reading import Reading
from rulecomp.readers.smiles import parse_smiles, without_extension
from rulecomp.readers.text import STANDARD_INPUT, Text, from_path

FILE_SUFFIX = re.compile(r"\.(smi|smiles|sdf|sd|mol|gml|csv|tsv|txt)$", re.IGNORECASE)
_SMILES_HEADING = re.compile(
    r"((canonical|isomeric)[ _-]?)?smiles?(?:[ _-]?string)?", re.IGNORECASE
)
_NAME_HEADINGS = ("name", "title", "molecule", "compound", "id")
_FIRST_FIELD = re.compile(r"(?:\[[^\[\]]*\]|[^\s,;])*")


def molecules_from(argument: str | Path, reading: Reading) -> Iterator[Rule | RulecompError]:
    """Each molecule, or what is wrong with it, so that one bad line need not stop the rest."""
    limits = reading.limits
    # Unlike pathlib, os.path takes a string that is too long for a file name calmly.
    exists = os.path.exists(argument)
    if isinstance(argument, str) and argument != STANDARD_INPUT and not exists:
        yield as_read(_from_string(argument, limits), reading)
        return
    if isinstance(argument, str) and exists and _is_smiles(argument, limits):
        warn(f"'{argument}' is read as the file of that name, and not as SMILES")
    text = from_path(argument, limits)
    nothing = True
    for molecule in _in_file(text, reading):
        nothing = False
        try:
            if isinstance(molecule, Rule):
                molecule = as_read(molecule, reading)
            yield molecule
        except InputError as fault:
            yield Place(text.source).error(str(fault))
    if nothing:
        raise InputError(f"{text.source}: there is no molecule in it")


def as_read(molecule: Rule, reading: Reading) -> Rule:
    """A molecule with its groups, bonds and stereo as the options want them."""
    whole = gml.with_groups(reading.molecule(molecule), reading.groups, reading.limits)
    return in_form(whole, reading.aromaticity)


def _from_string(argument: str, limits: Limits) -> Rule:
    if FILE_SUFFIX.search(argument):
        raise InputError(f"{shorten(argument, 200)}: No such file or directory")
    place = Place(f"'{shorten(argument)}' is no file, and as SMILES")
    return parse_smiles(argument.strip(), place, limits)


def _is_smiles(argument: str, limits: Limits) -> bool:
    if "/" in argument or FILE_SUFFIX.search(argument):
        return False
    try:
        parse_smiles(argument, Place(""), limits)
    except RulecompError:
        return False
    return True


def _in_file(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    limits = reading.limits
    start, text = text.peek(1 if text.suffix == ".smi" else 4)
    if text.suffix == ".gml" or (start and re.match(r"(graph|rule)\s*(\[|$)", start[0])):
        return gml.molecules_in(text, limits)
    if text.suffix in (".sdf", ".sd", ".mol") or any(
        line.endswith((" V2000", " V3000")) for line in start
    ):
        return iter(formats.molfile_molecules(text, reading))
    return _smiles_table(text, limits)


class _Header:
    """A row that names the columns. Without one, SMILES comes first and the rest is the name."""

    def __init__(self, line: str) -> None:
        self.separator = next((mark for mark in "\t,;|" if mark in line), "")
        headings = [heading.lower() for heading in self.cells(line)]
        self.width = len(headings)
        self.smiles = next((i for i, h in enumerate(headings) if _SMILES_HEADING.fullmatch(h)), -1)
        named = [headings.index(heading) for heading in _NAME_HEADINGS if heading in headings]
        others = [index for index in range(len(headings)) if index != self.smiles]
        self.name = (named or others or [self.width])[0]

    def cells(self, line: str) -> list[str]:
        if not self.separator:
            return line.split()
        rows = csv.reader([line], delimiter=self.separator, skipinitialspace=True)
        try:
            return [cell.strip() for cell in next(rows)]
        except csv.Error:
            return [cell.strip() for cell in line.split(self.separator)]

    def smiles_and_name(self, line: str, place: Place) -> tuple[str, str]:
        if self.smiles == 0 and (not self.separator or self.separator not in line):
            return _smiles_first(line)
        cells = self.cells(line)
        if self.smiles >= len(cells) or not cells[self.smiles]:
            raise place.error(f"column {self.smiles + 1}, the SMILES, is empty")
        if self.smiles and any(cells[self.width :]):
            raise place.error(f"the header has {self.width} columns, but this row has more")
        return cells[self.smiles], "".join(cells[self.name : self.name + 1])


def _smiles_first(line: str) -> tuple[str, str]:
    line = line.strip()
    if line.startswith('"'):
        smiles, _, rest = line[1:].partition('"')
    else:
        match = _FIRST_FIELD.match(line)
        assert match
        smiles, rest = match[0], line[match.end() :]
    return smiles, rest.strip(" \t,;").split("\t")[0].strip().strip('"')


def _smiles_table(text: Text, limits: Limits) -> Iterator[Rule | RulecompError]:
    header = None
    for number, line in text.lines:
        if not line.strip(' \t,;"') or line.lstrip().startswith("#"):
            continue
        if re.fullmatch(r"sep=.", line):  # a spreadsheet's note of its separator
            continue
        if "smile" in line.lower() and (candidate := _Header(line)).smiles >= 0:
            header = candidate
            continue
        place = Place(text.source, number)
        try:
            smiles, name = header.smiles_and_name(line, place) if header else _smiles_first(line)
            name = without_extension(name, place)
            place = place._replace(column=line.find(smiles) + 1)
            yield parse_smiles(smiles, place, limits, name)
        except RulecompError as fault:
            yield fault
