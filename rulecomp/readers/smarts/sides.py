"""The two sides of a reaction SMARTS, joined by their atom map."""

from typing import NamedTuple

from rulecomp.core.atoms import AROMATIC, AROMATIC_ELEMENTS, BOND_ORDER
from rulecomp.core.expressions import (
    FALSE,
    RECURSIVE,
    Expression,
    all_of,
    allowed_values,
    among,
    aromatic,
    forced,
    leaves,
    rewritten,
    verdict,
)
from rulecomp.core.marks import Mark
from rulecomp.core.rule import LEFT, RIGHT
from rulecomp.readers.reading import Reading
from rulecomp.readers.smarts.expressions import ExpressionReader
from rulecomp.readers.smiles import (
    Notation,
    Span,
    bonds_in_rings,
    parse_skeleton,
    product_vertices,
    sides_of,
    written_marks,
)

Ends = tuple[int, int]
KEPT = ""
_HEAVY = among("implicit", [0])


class Atom(NamedTuple):
    expression: Expression
    number: int
    offset: int
    text: str


class Bond(NamedTuple):
    expression: Expression
    text: str
    offset: int


class Change(NamedTuple):
    """What a bond must be, and what it becomes: a kind, `KEPT`, or None."""

    before: Expression | None
    after: str | None

    @property
    def kind(self) -> str | None:
        return forced(self.before, "bond") if self.before else None


def may_be_aromatic(expression: Expression) -> bool:
    elements = allowed_values(expression, "element")
    return (
        aromatic(expression) is not False
        and (elements is None or not AROMATIC_ELEMENTS.isdisjoint(elements))
        and forced(expression, "R") != 0
        and any(verdict(expression, {"X": degree}) is not False for degree in (2, 3))
    )


class Sides:
    """Vertices are the reactant atoms, and then those that only the products have."""

    def __init__(self, notation: Notation, reading: Reading) -> None:
        self.notation = notation
        self.reading = reading
        left_span, right_span = sides_of(notation)
        written, left_bonds, self.marks = self._side(left_span, LEFT)
        products, right_bonds, marks = self._side(right_span, RIGHT)
        numbered = ([atom[1:3] for atom in side] for side in (written, products))
        place = product_vertices(notation, *numbered)
        self.marks += [mark.moved(place) for mark in marks]
        self.products = dict(zip(place, products, strict=True))
        self.saturated: frozenset[int] = frozenset()  # product atoms that may not be radicals
        self.size = max([len(written), *(vertex + 1 for vertex in place)])
        # RDKit needs AddHs for such a template, after which hydrogens are atoms like any other.
        self.among_hydrogen_atoms = any(
            forced(atom.expression, "element") == "H"
            and not forced(atom.expression, "isotope")
            and not forced(atom.expression, "charge")
            for atom in written
        )
        self.reactants = [self._as_meant(atom) for atom in written]
        self._left_bonds = {ends: self._narrowed(ends, bond) for ends, bond in left_bonds.items()}
        self._right_bonds = {
            (min(place[a], place[b]), max(place[a], place[b])): bond
            for (a, b), bond in right_bonds.items()
        }
        self._aromatic_rings = self._find_aromatic_rings()
        self.bonds = {
            ends: Change(bond.expression, None) for ends, bond in self._left_bonds.items()
        }
        for ends, bond in self._right_bonds.items():
            old = self._left_bonds.get(ends)
            self.bonds[ends] = Change(old and old.expression, self._becomes(ends, old, bond))

    def _side(self, span: Span, side: int) -> tuple[list[Atom], dict[Ends, Bond], list[Mark]]:
        notation = self.notation
        reader = ExpressionReader(notation, self.reading.limits, first_wins=side == RIGHT)
        skeleton = parse_skeleton(notation, self.reading.limits, True, span)
        read = [reader.atom(*atom) for atom in skeleton.atoms]
        atoms = [
            Atom(atom.expression, atom.number, offset, text)
            for atom, (text, offset) in zip(read, skeleton.atoms, strict=True)
        ]
        bonds = {
            ends: Bond(reader.bond(*written, tuple(atoms[e].expression for e in ends)), *written)
            for ends, written in skeleton.bonds.items()
        }
        symbols = {index: atom.chirality for index, atom in enumerate(read) if atom.chirality}
        hydrogens = {index: forced(atoms[index].expression, "H") for index in symbols}
        return atoms, bonds, written_marks(notation, skeleton, symbols, hydrogens, side)

    def _as_meant(self, atom: Atom) -> Atom:
        expression = _for_all_hydrogens(atom.expression, self.among_hydrogen_atoms)
        named = (one for one in leaves(expression) if one[:2] == ("element", 1) and "H" in one[2])
        if not (self.among_hydrogen_atoms or "*,#1" in atom.text or next(named, None)):
            expression = all_of([expression, _HEAVY])
        if self.reading.charges == "neutral" and allowed_values(expression, "element"):
            unsaid = {"charge", "isotope"} - {one[0] for one in leaves(expression)}
            expression = all_of([expression, *(among(kind, [0]) for kind in unsaid)])
        return atom._replace(expression=expression)

    def _narrowed(self, ends: Ends, bond: Bond) -> Bond:
        if all(may_be_aromatic(self.reactants[end].expression) for end in ends):
            return bond
        kinds = allowed_values(bond.expression, "bond")
        if kinds is None or kinds == (AROMATIC,):
            return bond
        return bond._replace(expression=all_of([bond.expression, among("bond", [AROMATIC], 0)]))

    def _is_aromatic_after(self, vertex: int) -> bool | None:
        return aromatic(self.products[vertex].expression)

    def _find_aromatic_rings(self) -> set[frozenset[int]]:
        """The product's bonds in rings of atoms that are aromatic, or not said to be otherwise."""
        candidates = [
            ends
            for ends, bond in self._right_bonds.items()
            if verdict(bond.expression, {"bond": AROMATIC}) is not False
            and False not in map(self._is_aromatic_after, ends)
        ]
        if not any(self._is_aromatic_after(end) for ends in candidates for end in ends):
            return set()
        return bonds_in_rings(self.size, candidates)

    def _becomes(self, ends: Ends, old: Bond | None, new: Bond) -> str:
        if kind := forced(new.expression, "bond"):
            return str(kind)
        if new.text.strip("/\\"):
            if not old:
                return self._first_kind(new)
            if new.text in ("~", old.text) or all_of([old.expression, new.expression]) != FALSE:
                return KEPT
            return self._first_kind(new)
        flags = [self._is_aromatic_after(end) for end in ends]
        could_be = old is not None and verdict(old.expression, {"bond": AROMATIC}) is not False
        stays = could_be and False not in flags
        if frozenset(ends) in self._aromatic_rings and True in flags:
            were = all(
                v < len(self.reactants) and aromatic(self.reactants[v].expression) for v in ends
            )
            return KEPT if stays and were else AROMATIC
        if flags == [True, True]:
            if stays and all(aromatic(self.reactants[end].expression) for end in ends):
                return KEPT
            return AROMATIC if any(map(self._lacks_ring_bonds, ends)) else KEPT if stays else "-"
        is_wild = all(
            allowed_values(self.products[end].expression, "element") is None for end in ends
        )
        if (
            stays
            and old
            and (is_wild or not old.text)
            and not any(map(self._leaves_its_ring, ends))
        ):
            return KEPT if all_of([old.expression, among("bond", "-:", 0)]) == FALSE else "-"
        return "-"

    def _first_kind(self, bond: Bond) -> str:
        """RDKit forms the first kind of a list, and a single bond for anything else."""
        listed = (kind for kind in bond.text.replace(";", ",").split(",") if kind in BOND_ORDER)
        return next(listed, "-")

    def _lacks_ring_bonds(self, vertex: int) -> bool:
        """Whether an atom turns aromatic, although the product shows no ring through it."""
        was_not = vertex >= len(self.reactants) or not may_be_aromatic(
            self.reactants[vertex].expression
        )
        written = sum(
            vertex in ends and bond.text == AROMATIC for ends, bond in self._right_bonds.items()
        )
        return was_not and written < 2 and not any(vertex in ring for ring in self._aromatic_rings)

    def _leaves_its_ring(self, vertex: int) -> bool:
        """Whether an aromatic atom gets a double bond in place of one that may be in its ring."""
        return bool(aromatic(self.reactants[vertex].expression)) and any(
            vertex in ends
            and self._right_bonds.get(ends, bond).text == "="
            and all(aromatic(self.reactants[end].expression) for end in ends)
            for ends, bond in self._left_bonds.items()
        )


def _for_all_hydrogens(expression: Expression, are_atoms: bool) -> Expression:
    """Here every hydrogen is a vertex, which a query must not see unless it would in RDKit."""

    def adjusted(one: Expression) -> Expression:
        if one[0] != RECURSIVE:
            return ("X", *one[1:]) if are_atoms and one[0] == "D" else one
        root, *others = (_for_all_hydrogens(atom, are_atoms) for atom in one[2][0])
        others = others if are_atoms else [all_of([atom, _HEAVY]) for atom in others]
        return RECURSIVE, one[1], ((root, *others), one[2][1])

    return rewritten(expression, adjusted)
