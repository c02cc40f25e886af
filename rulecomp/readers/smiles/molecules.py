"""SMILES, read as written: ``c1ccccc1`` has aromatic bonds and ``C1=CC=CC=C1`` has none."""

import re
from functools import lru_cache
from typing import NamedTuple

from rulecomp.chemistry.atoms import AROMATIC, AROMATIC_ELEMENTS, ATOMIC_NUMBER, Atom, atom_of
from rulecomp.chemistry.line_notation import ring_bonds
from rulecomp.chemistry.valence import implicit_hydrogens
from rulecomp.core.atoms import DATIVE, REVERSED_DATIVE, dative_label
from rulecomp.core.labels import ELEMENT, Label, field
from rulecomp.core.limits import Limits, exceeded
from rulecomp.core.marks import Mark
from rulecomp.core.rule import RIGHT, Edge, Pair, Rule, build_rule
from rulecomp.errors import Place, shorten, warn
from rulecomp.readers.draft import Draft
from rulecomp.readers.smiles.chirality import CHIRALITY, written_marks
from rulecomp.readers.smiles.syntax import Notation, parse_skeleton

_BRACKET = re.compile(
    rf"([0-9]{{1,3}})?([A-Za-z][a-z]?)({CHIRALITY})?(H[0-9]?)?([+-][0-9]{{1,2}}|\++|-+)?(\.{{0,4}})"
)
_NEARLY_AN_ATOM = re.compile(r"[0-9]*([A-Za-z][a-z]?)(?:H[0-9]*+|[0-9]*+[+-][0-9]*+|\.)*+")
_MAP_NUMBER = re.compile(r"(.*?)(?::([0-9]{1,9}))?", re.DOTALL)
# It starts with labels, coordinates, a feature such as `f:` or `&1:`, or the flag `r`.
_EXTENSION = re.compile(r"\|((?:[$(]|[A-Za-z_&^]+[0-9]*:|r(?=[,|]))[^|]*)\|(?=[\s,;]|$)")
_QUERY = re.compile(r"^#[0-9]|[;&!$~@]|^[^(]*,")


class WrittenAtom(NamedTuple):
    text: str
    is_element: bool = True
    aromatic: bool = False
    hydrogens: int | None = 0  # None where the valence decides
    map_number: int = 0
    chirality: str = ""


class WrittenGraph(NamedTuple):
    """The atoms and bonds of a string. Hydrogens are still counts."""

    atoms: list[WrittenAtom]
    offsets: list[int]
    bonds: dict[tuple[int, int], str]
    hydrogens: list[int]
    marks: list[Mark]


def without_extension(name: str, place: Place) -> str:
    """What follows a SMILES on its line, less the ``|...|`` of CXSMILES."""
    if extension := _EXTENSION.match(name):
        name = name[extension.end() :]
        warn(f"{place}: the CXSMILES extension |{shorten(extension[1])}| was ignored")
    return name.strip()


def charge_of(text: str) -> int:
    """The value of ``+``, ``--`` or ``+2``."""
    return int(text) if text[-1:].isdigit() else text.count("+") - text.count("-")


@lru_cache(maxsize=4096)
def _written_atom(token: str) -> WrittenAtom:
    if token == "*":
        return WrittenAtom(token, is_element=False)
    if token[0] != "[":
        return WrittenAtom(token.capitalize(), aromatic=token.islower(), hydrogens=None)
    numbered = _MAP_NUMBER.fullmatch(token[1:-1])
    assert numbered
    body, map_number = numbered[1], int(numbered[2] or 0)
    if starred := re.fullmatch(r"\*H([0-9]?)", body):
        return WrittenAtom("*", False, hydrogens=int(starred[1] or 1), map_number=map_number)
    match = _BRACKET.fullmatch(body)
    element = match[2].capitalize() if match else ""
    aromatic = match is not None and match[2].islower()
    if not match or element not in (AROMATIC_ELEMENTS if aromatic else ATOMIC_NUMBER):
        return WrittenAtom(body, is_element=False, map_number=map_number)
    isotope, _, chirality, hydrogens, charge, dots = match.groups("")
    label = Atom(element, charge_of(charge), len(dots), int(isotope or 0)).label
    count = int(hydrogens[1:] or 1) if hydrogens else 0
    return WrittenAtom(label, True, aromatic, count, map_number, chirality)


def _slip_in(text: str) -> str:
    """What is wrong with an atom that would otherwise pass for a pseudo-atom."""
    match = _NEARLY_AN_ATOM.fullmatch(text)
    if not match or match[1].capitalize() not in ATOMIC_NUMBER or atom_of(text):
        return ""
    element = match[1].capitalize()
    if match[1].islower() and element not in AROMATIC_ELEMENTS:
        return f"{element} cannot be aromatic here; write [{element}], with Kekulé bonds"
    return "an atom is written as isotope, element, hydrogens and charge, like [15NH4+]"


def parse_written(
    notation: Notation, limits: Limits, span: tuple[int, int] | None = None
) -> WrittenGraph:
    skeleton = parse_skeleton(notation, limits, span=span)
    atoms = [_written_atom(token) for token, _ in skeleton.atoms]
    offsets = [offset for _, offset in skeleton.atoms]
    for atom, offset in zip(atoms, offsets, strict=True):
        if not atom.is_element and (not atom.text.strip() or _QUERY.search(atom.text)):
            raise notation.error(offset, "this is neither an atom nor a pseudo-atom")
        if not atom.is_element and (slip := _slip_in(atom.text)):
            raise notation.error(offset, slip)
    written = {ends: bond for ends, (bond, _) in skeleton.bonds.items()}
    symbols = {index: atom.chirality for index, atom in enumerate(atoms) if atom.chirality}
    marks = written_marks(
        notation, skeleton, symbols, {i: atoms[i].hydrogens for i in symbols}, RIGHT
    )
    bonds = {ends: "-" if bond in "/\\" else bond for ends, bond in written.items()}
    for ends, bond in written.items() if "->" in notation.text or "<-" in notation.text else ():
        if bond in (DATIVE, REVERSED_DATIVE):
            pair = [field(atoms[end].text, ELEMENT) for end in ends]
            bonds[ends] = dative_label(*map(str, pair if bond == DATIVE else pair[::-1]))

    if any(atom.aromatic for atom in atoms):
        rings = bonds_in_rings(len(atoms), list(bonds))
        for (source, target), bond in written.items():
            both = atoms[source].aromatic and atoms[target].aromatic
            if both and bond in "/\\" and frozenset((source, target)) in rings:
                bonds[source, target] = AROMATIC
    at_atom: list[list[Label]] = [[] for _ in atoms]
    for (source, target), bond in bonds.items():
        # To RDKit a dative bond counts for its acceptor.
        arrow = written[source, target]
        at_atom[source].append("-" if arrow == REVERSED_DATIVE else bond)
        at_atom[target].append("-" if arrow == DATIVE else bond)
    hydrogens = []
    for atom, own, offset in zip(atoms, at_atom, offsets, strict=True):
        if atom.aromatic and AROMATIC not in own:
            raise notation.error(offset, "this aromatic atom is not in an aromatic ring")
        given = atom.hydrogens
        hydrogens.append(implicit_hydrogens(atom.text, own) if given is None else given)
    if len(atoms) + sum(hydrogens) > limits.max_vertices:
        raise exceeded(limits, "max_vertices", notation.place)
    return WrittenGraph(atoms, offsets, bonds, hydrogens, marks)


def bonds_in_rings(atom_count: int, bonds: list[tuple[int, int]]) -> set[frozenset[int]]:
    neighbours: dict[int, list[int]] = {atom: [] for atom in range(atom_count)}
    for source, target in bonds:
        neighbours[source].append(target)
        neighbours[target].append(source)
    return ring_bonds(neighbours)


def parse_smiles(text: str, place: Place, limits: Limits, name: str = "") -> Rule:
    """A molecule or mixture, with its hydrogens numbered after the atoms that are written."""
    notation = Notation(text, place)
    atoms, _, bonds, hydrogens, marks = parse_written(notation, limits)
    if not atoms:
        raise place.error("the SMILES string is empty")
    draft = Draft(limits)
    vertices: list[Pair] = [
        (None, atom.text if atom.is_element else draft.label(atom.text, notation)) for atom in atoms
    ]
    edges: list[Edge] = [(source, target, (None, bond)) for (source, target), bond in bonds.items()]
    for atom, count in enumerate(hydrogens):
        for _ in range(count):
            edges.append((atom, len(vertices), (None, "-")))
            vertices.append((None, "H"))
    return build_rule(name or text, vertices, edges, (), draft.variable_names, (), marks)
