"""Growing overlaps outward from FIRST's changes.

An overlap consists of *pieces*, each held together by bonds that both rules show. A piece starts
from a seed, which is a pair of atoms, and a branch ends at an atom that no molecule could have.
"""

from collections.abc import Iterator
from typing import NamedTuple

from rulecomp.core.dependence.atoms import can_exist, made_atoms, needed_atoms
from rulecomp.core.dependence.needs import depends, looking_far, may_depend_at
from rulecomp.core.expressions import FALSE, Expression, all_of
from rulecomp.core.labels import ELEMENT, field, may_unify
from rulecomp.core.limits import Budget
from rulecomp.core.matching import side_of
from rulecomp.core.overlaps import Overlap
from rulecomp.core.queries import Shown
from rulecomp.core.rule import ABSENT, RIGHT, Rule

Pairs = frozenset[tuple[int, int]]


class _State(NamedTuple):
    chosen: Overlap
    barred: Pairs
    waiting: tuple[int, ...]  # placed atoms whose neighbours are still to be placed
    next_seed: int
    pieces: int


def dependent_overlaps(first: Rule, second: Rule, exact: bool, budget: Budget) -> list[Overlap]:
    """The most general come first. Without ``exact``, no piece lies in FIRST's context alone."""
    search = _Search(first, second, budget)
    found = [s for s in search.states(exact) if depends(first, second, s.chosen, budget)]
    found.sort(key=lambda s: (s.pieces, search.ring_closures(s.chosen), -len(s.chosen)))
    return [state.chosen for state in found]


class _Search:
    def __init__(self, first: Rule, second: Rule, budget: Budget) -> None:
        self.first, self.second, self.budget = first, second, budget
        self.made, self.needed = made_atoms(first), needed_atoms(second)
        self._joint: dict[tuple[int, int], Expression] = {}

    def joint(self, vertex: int, image: int) -> Expression:
        """What both rules ask of an atom that they share."""
        both = self._joint.get((vertex, image))
        if both is None:
            fits = self.needed.tests[vertex][self.made.labels[image]]
            both = all_of([self.needed.asked[vertex], self.made.asked[image]]) if fits else FALSE
            self._joint[vertex, image] = both
        return both

    def _seeds(self, exact: bool) -> tuple[list[tuple[int, int]], int]:
        """The pairs from which pieces grow, and how many of them can be an overlap's first."""
        made, needed, far = self.made, self.needed, looking_far(self.second)
        leading: list[tuple[int, int]] = []
        others: list[tuple[int, int]] = []
        for vertex, label in needed.labels.items():
            for image in (
                made.bonds if exact or vertex in far else sorted(made.changed & made.bonds.keys())
            ):
                hangs = label == "H" and needed.bonds[vertex] and made.bonds[image]
                if hangs and self.first.vertices[image][0] in (None, "H"):
                    continue  # a hydrogen is placed with its atom
                if self.joint(vertex, image) != FALSE:
                    can_lead = may_depend_at(self.first, self.second, vertex, image, self._may_meet)
                    (leading if can_lead else others).append((vertex, image))
        return leading + others, len(leading)

    def _may_meet(self, vertex: int, image: int) -> bool:
        return (
            vertex in self.needed.bonds
            and image in self.made.bonds
            and self.joint(vertex, image) != FALSE
        )

    def states(self, exact: bool) -> Iterator[_State]:
        seeds, leading = self._seeds(exact)
        twin_before = side_of(self.first, RIGHT).twin_before
        made, needed = self.made, self.needed
        stack = [_State({}, frozenset(), (), 0, 0)]
        while stack:
            chosen, barred, waiting, next_seed, pieces = state = stack.pop()
            self.budget.spend(1)
            if not waiting:
                if chosen:
                    yield state
                for index in reversed(range(next_seed, len(seeds) if chosen else leading)):
                    vertex, image = seeds[index]
                    if vertex not in chosen and self._may_join(vertex, image, chosen, barred):
                        earlier = barred.union(seeds[next_seed:index])
                        stack.append(
                            _State(
                                {**chosen, vertex: image}, earlier, (vertex,), index + 1, pieces + 1
                            )
                        )
                continue
            vertex = waiting[0]
            beside = made.bonds[chosen[vertex]]
            for other in needed.bonds[vertex]:
                if other in chosen:
                    continue
                images = [w for w in beside if self._may_join(other, w, chosen, barred)]
                if images:
                    apart = barred.union([(other, image) for image in images])
                    stack.append(state._replace(barred=apart))
                    stack += [
                        _State(
                            {**chosen, other: image}, barred, (*waiting, other), next_seed, pieces
                        )
                        for image in images
                        if twin_before.get(image) not in images
                    ]
                    break
            else:
                if self._is_possible(vertex, chosen):
                    stack.append(state._replace(waiting=waiting[1:]))

    def _may_join(self, vertex: int, image: int, chosen: Overlap, barred: Pairs) -> bool:
        if (
            (vertex, image) in barred
            or image in chosen.values()
            or self.joint(vertex, image) == FALSE
        ):
            return False
        for other, needed in self.needed.bonds[vertex].items():
            if other in chosen:
                before, present = self.first.incident[image].get(chosen[other], ABSENT)
                if before is not None if present is None else not may_unify(present, needed):
                    return False
        return True

    def _is_possible(self, vertex: int, chosen: Overlap) -> bool:
        """Whether the atom can have the bonds of both rules, now that its neighbours are placed."""
        image = chosen[vertex]
        made, needed = self.made, self.needed
        bonds = {other: (bond, made.labels[other]) for other, bond in made.bonds[image].items()}
        for other, bond in needed.bonds[vertex].items():
            place = chosen.get(other, ~other)
            if place not in bonds:
                if made.is_closed[image]:
                    return False
                bonds[place] = (bond, needed.labels[other])
            elif isinstance(bond, str):
                bonds[place] = (bond, bonds[place][1])
        if needed.is_closed[vertex] and len(bonds) > len(needed.bonds[vertex]):
            return False
        if made.is_odd[image] or needed.is_odd[vertex]:
            return True
        kinds = sorted([bond for bond, _ in bonds.values() if isinstance(bond, str)])
        elements = [field(label, ELEMENT) for _, label in bonds.values()]
        unknown = sum([not isinstance(element, str) for element in elements])
        shown = Shown(tuple(kinds), len(bonds) - len(kinds), elements.count("H"), unknown)
        return can_exist(self.joint(vertex, image), shown)

    def ring_closures(self, chosen: Overlap) -> int:
        """How many ends of SECOND's bonds join atoms that FIRST shows apart."""
        return sum(
            other in chosen and chosen[other] not in self.made.bonds[image]
            for vertex, image in chosen.items()
            for other in self.needed.bonds[vertex]
        )
