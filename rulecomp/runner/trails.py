"""What a composite went through: its steps, and which of their atoms are which of its own."""

from typing import NamedTuple

from rulecomp.core.gluing import positions
from rulecomp.core.labels import Label
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import ABSENT, Derived, Rule, changed_vertices
from rulecomp.errors import InputError

Identity = tuple[int, int]  # the step in which an atom first occurs, and its vertex there


class Trail(NamedTuple):
    atoms: list[Identity]  # of the composite
    steps: tuple[tuple[Rule, list[Identity]], ...]

    @staticmethod
    def of(rule: Rule) -> "Trail":
        atoms = [(0, vertex) for vertex in range(len(rule.vertices))]
        return Trail(atoms, ((rule, atoms),))

    def extended(self, first: Rule, second: Rule, overlap: Overlap) -> "Trail":
        number = len(self.steps)
        own = [
            self.atoms[overlap[v]] if v in overlap else (number, v)
            for v in range(len(second.vertices))
        ]
        staying, _ = positions(first, second, overlap)
        atoms = [self.atoms[vertex] for vertex in staying]
        atoms += [atom for vertex, atom in enumerate(own) if vertex not in overlap]
        return Trail(atoms, (*self.steps, (second, own)))

    def changed_atoms(self) -> set[int]:
        """The composite's vertices that any step changes."""
        changed = {atoms[vertex] for rule, atoms in self.steps for vertex in changed_vertices(rule)}
        return {vertex for vertex, atom in enumerate(self.atoms) if atom in changed}

    def overlay(self, composite: Rule) -> dict[tuple[int, int], "Label | None"]:
        """The bonds that end as they began, each with the first other label that it had."""
        vertex_of = {atom: vertex for vertex, atom in enumerate(self.atoms)}
        passing: dict[tuple[int, int], Label | None] = {}
        for rule, atoms in self.steps:
            for source, target, (before, after) in rule.edges:
                if before != after and atoms[source] in vertex_of and atoms[target] in vertex_of:
                    one, other = sorted((vertex_of[atoms[source]], vertex_of[atoms[target]]))
                    initial, final = composite.incident[one].get(other, ABSENT)
                    if initial == final != after:
                        passing.setdefault((one, other), after)
        return passing


class Witness:
    """As ``Options.witness``, it remembers how each composite came about."""

    def __init__(self) -> None:
        self._origins: dict[Derived, tuple[Rule, Rule, Overlap]] = {}

    def __call__(self, composite: Rule, first: Rule, second: Rule, overlap: Overlap) -> None:
        self._origins[composite.derived] = (first, second, overlap)

    def trail(self, composite: Rule) -> Trail:
        gluings = []
        start = composite
        while start.derived in self._origins:
            gluings.append(self._origins[start.derived])
            start = gluings[-1][0]
        trail = Trail.of(start)
        for first, second, overlap in [*reversed(gluings), (composite, composite, {})]:
            if len(trail.atoms) != len(first.vertices):
                raise InputError(
                    f"a step of '{composite.name}' discards atoms that an earlier one made or "
                    "bound, so its atoms cannot be followed; use --trace"
                )
            trail = trail if first is composite else trail.extended(first, second, overlap)
        return trail
