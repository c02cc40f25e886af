"""What a composite went through: its steps, and which of their atoms are which of its own."""

from math import inf
from typing import NamedTuple

from rulecomp.core.conditions import leaving_pieces
from rulecomp.core.constraints import Leaving
from rulecomp.core.gluing import Rejection, glue, positions
from rulecomp.core.labels import Label
from rulecomp.core.limits import Budget, Limits
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import ABSENT, LEFT, Derived, Rule, changed_vertices

Identity = tuple[int, int]  # the step in which an atom first occurs, and its vertex there


class Trail(NamedTuple):
    atoms: list[Identity]  # of the composite
    steps: tuple[tuple[Rule, list[Identity]], ...]

    @staticmethod
    def of(rule: Rule) -> "Trail":
        atoms = [(0, vertex) for vertex in range(len(rule.vertices))]
        return Trail(atoms, ((rule, atoms),))

    def extended(self, first: Rule, second: Rule, overlap: Overlap, size: float = inf) -> "Trail":
        """``size`` is the composite's, if a leaving group may have taken atoms with it."""
        number = len(self.steps)
        own = [
            self.atoms[overlap[v]] if v in overlap else (number, v)
            for v in range(len(second.vertices))
        ]
        staying, _ = positions(first, second, overlap)
        atoms = [self.atoms[vertex] for vertex in staying]
        atoms += [atom for vertex, atom in enumerate(own) if vertex not in overlap]
        gone = (
            _made_and_discarded(first, second, overlap, len(atoms) - size)
            if len(atoms) > size
            else ()
        )
        atoms = [atom for vertex, atom in enumerate(atoms) if vertex not in gone]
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


def _made_and_discarded(first: Rule, second: Rule, overlap: Overlap, count: float) -> set[int]:
    """The vertices of a leaving group that vanish from the composite, where they would be."""
    of_first, of_second = positions(first, second, overlap)
    groups = [
        [place[vertex] for vertex in constraint.lost]
        for rule, place in ((first, of_first), (second, of_second))
        for constraint in rule.constraints
        if isinstance(constraint, Leaving)
    ]
    glued = glue(
        first.constrained(()), second.constrained(()), overlap, Budget(Limits(max_work=1 << 60))
    )
    assert not isinstance(glued, Rejection)
    [whole] = glued
    pieces = [leaving_pieces(whole, lost) for lost in groups]
    made = [{v for v in piece if whole.vertices[v][LEFT] is None} for piece in pieces]
    every = set().union(*made)
    # Unless all molecules are whole, a piece goes only once nothing is left open in it.
    return every if len(every) == count else set().union(*(m for m in made if m in pieces))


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
            gluings.append((*self._origins[start.derived], len(start.vertices)))
            start = gluings[-1][0]
        trail = Trail.of(start)
        for gluing in reversed(gluings):
            trail = trail.extended(*gluing)
        return trail
