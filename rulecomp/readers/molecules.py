"""MOLECULES: a SMILES string, a table of them, an MDL file, a graph in GML, or ``-``."""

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
from rulecomp.readers.smiles import parse_smiles
from rulecomp.readers.text import STANDARD_INPUT, Text, from_path

FILE_SUFFIX = re.compile(r"\.(smi|smiles|sdf|sd|mol|rdf|gml|csv|tsv|txt|gz)$", re.IGNORECASE)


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
    text = from_path(argument, limits, reading.encoding)
    nothing = True
    for molecule in molecules_in(text, reading):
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


def molecules_in(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    start, text = text.peek(1 if text.suffix == ".smi" else 4)
    if text.suffix == ".gml" or (start and re.match(r"(graph|rule)\s*(\[|$)", start[0])):
        return gml.molecules_in(text, reading)
    if text.suffix in (".sdf", ".sd", ".mol", ".rdf") or any(
        line.endswith((" V2000", " V3000")) or line.startswith("$RDFILE") for line in start
    ):
        return iter(formats.molfile_molecules(text, reading))
    return _smiles_table(text, reading)


def _smiles_table(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    for row in formats.molecule_rows(text, reading):
        try:
            (smiles, place), name = row.entry()
            yield parse_smiles(smiles, place, reading.limits, name)
        except RulecompError as fault:
            yield fault
