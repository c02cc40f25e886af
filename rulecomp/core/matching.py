"""Matches: injective, not necessarily induced, embeddings of one component in a rule's side.

Labels with variables, and constraints, are only screened here. Gluing has the last word.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from rulecomp.core.constraints import vertices_of
from rulecomp.core.labels import ELEMENT, Label, field, is_ground, is_open_atom
from rulecomp.core.limits import Budget
from rulecomp.core.rule import LEFT, RIGHT, Pair, Rule, per_rule
from rulecomp.core.sites import ItemTest, item_test, screen_of

Match = tuple[int, ...]
_STEPS_BETWEEN_CHECKS = 4096


class Placement(NamedTuple):
    """How to find one vertex of a component. Numbers are positions in the plan's order."""

    anchor: int
    bond: ItemTest
    atom: ItemTest
    ring_closures: tuple[tuple[int, ItemTest], ...]
    twin: int  # an earlier vertex that is interchangeable with this one, or -1


class Plan(NamedTuple):
    order: tuple[int, ...]
    placements: tuple[Placement, ...]


class Side:
    """One side of a rule, indexed to serve as a host or as a pattern."""

    def __init__(self, rule: Rule, side: int) -> None:
        # A side refers to the rule's parts, not to the rule, to keep the two out of a cycle.
        self.side = side
        self.incident = incident = rule.incident
        self.has_variables = bool(rule.variable_names)
        self.labels = labels = [pair[side] for pair in rule.vertices]
        self.with_label: dict[Label | None, list[int]] = {}
        for vertex, label in enumerate(labels):
            if label in self.with_label:
                self.with_label[label].append(vertex)
            else:
                self.with_label[label] = [vertex]

        # Equal leaves at one vertex, like the hydrogens of a methyl group, are twins: swapping
        # two is a symmetry of the whole rule, so matches that differ by it glue to equal rules.
        self.twin_before: dict[int, int] = {}
        named = {vertex for constraint in rule.constraints for vertex in vertices_of(constraint)}
        for mark in rule.stereo:
            named.update(*(incident[atom] for atom in mark.centre))
        last: dict[tuple[object, ...], int] = {}
        for vertex, neighbours in enumerate(incident):
            if len(neighbours) == 1 and vertex not in named:
                kind = (rule.vertices[vertex], *neighbours.items())
                if kind in last:
                    self.twin_before[vertex] = last[kind]
                last[kind] = vertex
        self.components: list[Component] | None = None

    def candidates(self, label: Label) -> list[int]:
        if isinstance(label, str) and not self.has_variables:
            return self.with_label.get(label, [])
        fits = item_test(label)
        return [vertex for vertex, own in enumerate(self.labels) if fits[own]]


_SIDES = (per_rule(lambda rule: Side(rule, LEFT)), per_rule(lambda rule: Side(rule, RIGHT)))


def side_of(rule: Rule, side: int) -> Side:
    return _SIDES[side](rule)


def components_of(rule: Rule, side: int) -> "list[Component]":
    pattern = side_of(rule, side)
    if pattern.components is None:
        pattern.components = [Component(rule, side, members) for members in rule.components(side)]
    return pattern.components


class Component:
    """A connected pattern. It is searched from whichever of its labels the host has least of."""

    def __init__(self, rule: Rule, side: int, members: list[int]) -> None:
        self.members = members
        self._labels = {vertex: rule.label(vertex, side) for vertex in members}
        self._edges = {vertex: rule.neighbours(vertex, side) for vertex in members}
        self._twin_before = side_of(rule, side).twin_before
        self._plans: dict[tuple[int, bool], Plan] = {}
        self._screen = screen_of(rule) if side == LEFT and rule.variable_names else None
        by_leaves = sorted(members, key=self._leaf_count, reverse=True)
        roots: dict[Label, int] = {}
        ground = [v for v in by_leaves if is_ground(self._labels[v])]
        if any(map(is_open_atom, self._labels.values())):
            ground = [max(by_leaves, key=self._rarity)]
        for vertex in ground or by_leaves[:1]:
            roots.setdefault(self._labels[vertex], vertex)
        self._roots = list(roots.items())

    def _leaf_count(self, vertex: int) -> int:
        return sum(len(self._edges[other]) == 1 for other in self._edges[vertex])

    def _rarity(self, vertex: int) -> tuple[bool, int]:
        element = field(self._labels[vertex], ELEMENT)
        return isinstance(element, str) and element not in "CH", len(self._edges[vertex])

    def _plan_from(self, root: int, screened: bool) -> Plan:
        def test(label: Label, vertex: int = -1) -> ItemTest:
            return (
                self._screen.test(label, vertex) if screened and self._screen else item_test(label)
            )

        position = {root: 0}
        order = [root]
        placements = [Placement(0, test(""), test(self._labels[root], root), (), -1)]
        for anchor, vertex in enumerate(order):
            # Leaves come first: they refute a wrong image of their atom at once.
            edges = self._edges[vertex]
            for other in sorted(edges, key=lambda v: (len(self._edges[v]) > 1, v)):
                if other not in position:
                    closures = tuple(
                        (position[earlier], test(label))
                        for earlier, label in self._edges[other].items()
                        if earlier in position and earlier != vertex
                    )
                    twin = position.get(self._twin_before.get(other, -1), -1)
                    tests = test(edges[other]), test(self._labels[other], other)
                    placements.append(Placement(anchor, *tests, closures, twin))
                    position[other] = len(order)
                    order.append(other)
        return Plan(tuple(order), tuple(placements))

    def matches(
        self,
        host: Side,
        budget: Budget,
        skip_symmetric: bool = True,
        sites: Sequence[Hashable] | None = None,
    ) -> tuple[tuple[int, ...], list[Match]]:
        """The component's vertices in some order, and their images under each match.

        With the host's ``sites``, matches that fail a constraint may be left out.
        """
        kinds: Sequence[Hashable] = sites if sites and self._screen else host.labels
        screened = kinds is sites
        starts = None
        root = self._roots[0][1]
        if not screened or self._roots[1:]:
            for label, vertex in self._roots:
                candidates = host.candidates(label)
                if starts is None or len(candidates) < len(starts):
                    starts, root = candidates, vertex
        plan = self._plans.get((root, screened))
        if plan is None:
            plan = self._plans[root, screened] = self._plan_from(root, screened)
        if starts is None or screened:
            passes = plan.placements[0].atom
            starts = [vertex for vertex, kind in enumerate(kinds) if passes[kind]]
        if len(plan.order) == 1:
            # Twins stay: another component may have taken the first of them.
            return plan.order, [(start,) for start in starts]
        return plan.order, _search(plan.placements, starts, host, kinds, skip_symmetric, budget)


def _search(
    placements: tuple[Placement, ...],
    starts: list[int],
    host: Side,
    kinds: Sequence[Hashable],
    skip_symmetric: bool,
    budget: Budget,
) -> list[Match]:
    """Depth-first search, with a stack of its own so that size meets no recursion limit."""
    incident, side = host.incident, host.side
    twin_before = host.twin_before if skip_symmetric else {}
    size = len(placements)
    last = size - 1
    image = [0] * size
    untried: list[Iterator[tuple[int, Pair]]] = [iter(())] * size
    found = []
    work = 0
    for start in starts:
        if start in twin_before:
            continue
        image[0] = start
        used = {start}
        untried[1] = iter(incident[start].items())
        depth = 1
        while depth:
            _, bond, atom, ring_closures, twin = placements[depth]
            for vertex, pair in untried[depth]:
                if not (atom[kinds[vertex]] and bond[pair[side]]):
                    continue
                if vertex in used or (vertex in twin_before and twin_before[vertex] not in used):
                    continue
                if twin >= 0 and skip_symmetric and vertex < image[twin]:
                    continue
                if ring_closures and not _closes(ring_closures, incident[vertex], image, side):
                    continue
                image[depth] = vertex
                if depth == last:
                    found.append(tuple(image))
                    work += 1 + size // 8
                    continue
                used.add(vertex)
                depth += 1
                untried[depth] = iter(incident[image[placements[depth][0]]].items())
                break
            else:
                depth -= 1
                used.remove(image[depth])
                work += 1
                if work > _STEPS_BETWEEN_CHECKS:
                    budget.spend(work)
                    work = 0
    budget.spend(work)
    return found


def _closes(
    ring_closures: tuple[tuple[int, ItemTest], ...],
    neighbours: dict[int, Pair],
    image: list[int],
    side: int,
) -> bool:
    return all(
        image[earlier] in neighbours and bond[neighbours[image[earlier]][side]]
        for earlier, bond in ring_closures
    )
