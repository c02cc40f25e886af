"""Files with a reaction on each line, then its name: reaction SMARTS or mapped reaction SMILES."""

import re
from collections.abc import Iterator

from rulecomp.chemistry.atoms import AROMATIC, atom_of, bond_sum
from rulecomp.chemistry.hydrogens import add_hydrogens
from rulecomp.chemistry.valence import valences
from rulecomp.core.labels import Label
from rulecomp.core.limits import Limits
from rulecomp.core.rule import ABSENT, LEFT, Edge, Pair, Rule, build_rule, compact
from rulecomp.errors import InputError, Place, RulecompError, plural, warn
from rulecomp.readers.draft import Draft
from rulecomp.readers.smarts import rule_from_smarts
from rulecomp.readers.smiles import (
    Notation,
    WrittenGraph,
    move_hydrogens,
    parse_written,
    product_vertices,
    sides_of,
    vertex_ids,
    without_extension,
)
from rulecomp.readers.text import Text


def rules_in(text: Text, limits: Limits) -> Iterator[Rule | RulecompError]:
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
            yield from parse_reaction(notation, name, limits, text.suffix)
        except RulecompError as fault:
            yield fault


def parse_reaction(notation: Notation, name: str, limits: Limits, suffix: str = "") -> list[Rule]:
    """Much text is both SMILES and SMARTS. Where no extension tells, it is SMILES if its atoms
    have all their bonds, so that it shows whole molecules."""
    spans = sides_of(notation)
    if suffix not in (".smarts", ".sma", ".smirks"):
        try:
            reactants, products = (parse_written(notation, limits, span) for span in spans)
        except InputError:
            if suffix == ".rsmi":
                raise
        else:
            if suffix in (".rsmi", ".smi") or (_is_whole(reactants) and _is_whole(products)):
                return [_from_smiles(reactants, products, notation, name, limits)]
    return rule_from_smarts(notation, name, limits)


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


def _from_smiles(
    reactants: WrittenGraph, products: WrittenGraph, notation: Notation, name: str, limits: Limits
) -> Rule:
    numbered = [
        [(atom.map_number, offset) for atom, offset in zip(side.atoms, side.offsets, strict=True)]
        for side in (reactants, products)
    ]
    place = product_vertices(notation, *numbered)
    draft = Draft(limits)
    vertices: list[Pair] = [(draft.label(atom.text, notation), None) for atom in reactants.atoms]
    numbers = [atom.map_number for atom in reactants.atoms]
    for atom, vertex in zip(products.atoms, place, strict=True):
        if vertex == len(vertices):
            vertices.append((None, draft.label(atom.text, notation)))
            numbers.append(atom.map_number)
        else:
            left = vertices[vertex][LEFT]
            same = atom.text == reactants.atoms[vertex].text
            right: Label | None = left if same else draft.label(atom.text, notation)
            vertices[vertex] = (left, right)
    pairs: dict[tuple[int, int], Pair] = {ends: (b, None) for ends, b in reactants.bonds.items()}
    for (source, target), bond in products.bonds.items():
        ends = (min(place[source], place[target]), max(place[source], place[target]))
        pairs[ends] = (pairs.get(ends, ABSENT)[LEFT], bond)
    edges: list[Edge] = [(*ends, pair) for ends, pair in pairs.items()]

    one_sided = sum(None in pair for pair in vertices)
    if one_sided and reactants.atoms and products.atoms:
        count = plural(one_sided, "atom")
        warn(f"{notation.place}: the rule deletes or creates {count} without a partner in the map")
    before = dict(enumerate(reactants.hydrogens))
    after = dict(zip(place, products.hydrogens, strict=True))
    kept = sorted(before.keys() & after.keys())
    for vertex in range(len(vertices)):
        counts = [side[vertex] for side in (before, after) if vertex in side]
        add_hydrogens(vertices, edges, vertex, min(counts))
    move_hydrogens(vertices, edges, {v: after[v] - before[v] for v in kept}, notation)
    ids = vertex_ids(numbers, len(vertices))
    return compact(build_rule(name, vertices, edges, (), draft.variable_names, ids))
