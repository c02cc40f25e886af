"""Tables with a reaction in each row: reaction SMARTS or mapped reaction SMILES."""

import re
from collections.abc import Iterator

from rulecomp.chemistry.atoms import AROMATIC, atom_of, bond_sum
from rulecomp.chemistry.valence import valences
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, RulecompError
from rulecomp.readers.reading import Reading
from rulecomp.readers.smarts import rule_from_smarts
from rulecomp.readers.smiles import (
    Notation,
    WrittenGraph,
    mapped_rule,
    parse_written,
    sides_of,
)
from rulecomp.readers.tables import TEMPLATES, rows_in
from rulecomp.readers.text import Text


def rules_in(text: Text, reading: Reading) -> Iterator[list[Rule] | RulecompError]:
    """The cases of each row, or what is wrong with it."""
    nothing = True
    for row in rows_in(text, TEMPLATES, reading):
        nothing = False
        try:
            notation, name = row.entry()
            suffix = _suffix_for(row.layout.heading) or text.suffix
            yield parse_reaction(notation, name or text.stem, reading, suffix)
        except RulecompError as fault:
            yield fault
    if nothing:
        raise InputError(f"{text.source}: there is no rule in it")


def _suffix_for(heading: str) -> str:
    """A column's heading tells the notation as a file's extension does."""
    if re.search("smarts|smirks|template", heading, re.IGNORECASE):
        return ".smarts"
    return ".smi" if "smiles" in heading.lower() else ""


def parse_reaction(notation: Notation, name: str, reading: Reading, suffix: str = "") -> list[Rule]:
    """Much text is both SMILES and SMARTS. Where no extension tells, it is SMILES if its atoms
    have all their bonds, so that it shows whole molecules."""
    spans, limits = sides_of(notation), reading.limits
    if suffix not in (".smarts", ".sma", ".smirks"):
        try:
            reactants, products = (parse_written(notation, limits, span) for span in spans)
        except InputError:
            if suffix == ".rsmi":
                raise
        else:
            if suffix in (".rsmi", ".smi") or (_is_whole(reactants) and _is_whole(products)):
                return reading.rules(mapped_rule(reactants, products, notation, name, limits))
    return rule_from_smarts(notation, name, reading)


def _is_whole(graph: WrittenGraph) -> bool:
    bonds: list[list[str]] = [[] for _ in graph.atoms]
    for ends, bond in graph.bonds.items():
        for end in ends:
            bonds[end].append(bond)
    for written, own, hydrogens in zip(graph.atoms, bonds, graph.hydrogens, strict=True):
        atom = atom_of(written.text) if written.is_element else None
        if atom is None:
            if "*" in written.text or _looks_like_query(written.text):
                return False
        elif valences(atom):
            total = hydrogens + bond_sum(own) + (AROMATIC in own)
            if total < valences(atom)[0]:
                return False
    return True


def _looks_like_query(text: str) -> bool:
    """``CX4`` and ``NR`` are queries, while ``CoA`` and ``NAD+`` are pseudo-atoms."""
    return re.fullmatch(r"(?:Cl|Br|[A-Za-z])?(?:[HDXvRrx][0-9]?|[+-][0-9]?)*", text) is not None
