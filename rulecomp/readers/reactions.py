"""Files with a reaction on each line, then its name: reaction SMARTS or mapped reaction SMILES."""

import re
from collections.abc import Iterator

from rulecomp.chemistry.atoms import AROMATIC, atom_of, bond_sum
from rulecomp.chemistry.valence import valences
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError, Place, RulecompError
from rulecomp.readers.reading import Reading
from rulecomp.readers.smarts import rule_from_smarts
from rulecomp.readers.smiles import (
    Notation,
    WrittenGraph,
    mapped_rule,
    parse_written,
    sides_of,
    without_extension,
)
from rulecomp.readers.text import Text


def rules_in(text: Text, reading: Reading) -> Iterator[Rule | RulecompError]:
    for number, line in text.lines:
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        reaction, *rest = line.split(None, 1)
        place = Place(text.source, number, line.index(reaction) + 1)
        name = without_extension("".join(rest), place) or text.stem
        try:
            if reaction.count(">") < 2 <= line.count(">"):
                raise place.error("a reaction has no spaces in it, since a space starts its name")
            notation = Notation(reaction, place)
            yield from parse_reaction(notation, name, reading, text.suffix)
        except RulecompError as fault:
            yield fault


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
