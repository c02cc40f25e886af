"""What a route is: concrete, mapped reactions, and the molecules on their sides."""

from collections import Counter
from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import NamedTuple

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.smiles import bearer, smiles_of
from rulecomp.core.canonical import Symmetry
from rulecomp.core.labels import Label
from rulecomp.core.marks import UNSEEN
from rulecomp.core.molecules import graph_of, marks_on
from rulecomp.core.rule import Rule

EXACT, SKELETON = 0, 1


class MappedReaction(NamedTuple):
    """``numbers`` has the map numbers that were written, by vertex."""

    rule: Rule
    numbers: Mapping[int, int]
    place: str
    assumed: tuple[str, ...] = ()


class Route(NamedTuple):
    name: str
    steps: tuple[MappedReaction, ...]


class Molecule:
    """A molecule on one side of a step. ``atoms`` are its vertices but ordinary hydrogens."""

    def __init__(self, step: int, reaction: MappedReaction, side: int, members: list[int]) -> None:
        self.step, self.side, self.members = step, side, members
        self.rule = rule = reaction.rule
        self.numbers = reaction.numbers
        bearers = {vertex: bearer(rule, vertex, side) for vertex in members}
        self.atoms = [vertex for vertex in members if bearers[vertex] is None]
        self.hydrogens: dict[int, list[int]] = {atom: [] for atom in self.atoms}
        for vertex, atom in bearers.items():
            if atom is not None:
                self.hydrogens[atom].append(vertex)
        index = self._index = {atom: position for position, atom in enumerate(self.atoms)}
        self.bonds = [
            {index[w]: bond for w, bond in rule.neighbours(atom, side).items() if w in index}
            for atom in self.atoms
        ]
        self.labels = [rule.label(atom, side) for atom in self.atoms]
        self.elements = [_element(label) for label in self.labels]
        self.formula = frozenset(Counter(self.elements).items())
        self._symmetries: dict[int, Symmetry] = {}

    def __str__(self) -> str:
        return smiles_of(graph_of(self.rule, self.side, self.members))

    @cached_property
    def protons(self) -> int:
        """Hydrogens less charge, which neither a tautomer nor a salt differs in."""
        charge = sum(atom.charge for label in self.labels if (atom := atom_of(label)))
        return len(self.members) - len(self.atoms) - charge

    @cached_property
    def numbered(self) -> Hashable:
        """The skeleton by its map numbers, or None if an atom has none."""
        numbers = [self.numbers.get(atom) for atom in self.atoms]
        if None in numbers:
            return None
        return frozenset(
            (number, element, frozenset(numbers[other] for other in bonds))
            for number, element, bonds in zip(numbers, self.elements, self.bonds, strict=True)
        )

    def symmetry(self, level: int) -> Symmetry:
        if level not in self._symmetries:
            self._symmetries[level] = self._exact() if level == EXACT else self._skeleton()
        return self._symmetries[level]

    def _exact(self) -> Symmetry:
        place = {v: self._index.get(v, UNSEEN) for v in self.members}
        counts = (len(self.hydrogens[atom]) for atom in self.atoms)
        marks = [
            mark.moved(place)
            for mark in marks_on(self.rule, self.side)
            if mark.centre[0] in place
            and sum(place.get(v, UNSEEN) == UNSEEN for v in mark.ligands) <= mark.is_tetrahedral
        ]
        bonds = [{other: (None, bond) for other, bond in own.items()} for own in self.bonds]
        return Symmetry(list(zip(self.labels, counts, strict=True)), bonds, marks)

    def _skeleton(self) -> Symmetry:
        return Symmetry(
            [(e,) for e in self.elements], [dict.fromkeys(own, ()) for own in self.bonds]
        )


def _element(label: Label) -> Label:
    atom = atom_of(label)
    return (
        f"{atom.isotope or ''}{atom.element}" if atom else "*" if isinstance(label, int) else label
    )
