"""Deciding queries on a graph of which all, or only a part, is known."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from math import inf
from typing import Any

from rulecomp.core.atoms import (
    AROMATIC,
    ATOMIC_NUMBER,
    BOND_ORDER,
    DATIVE,
    REVERSED_DATIVE,
    dative_label,
    filled_valences,
)
from rulecomp.core.expressions import (
    COUNT_KINDS,
    FALSE,
    LABEL_KINDS,
    PSEUDO_ELEMENT,
    RECURSIVE,
    TRUE,
    Expression,
    all_of,
    among,
    negated,
    rewritten,
    verdict,
)
from rulecomp.core.labels import CHARGE, ELEMENT, ISOTOPE, Label, field, may_unify
from rulecomp.core.limits import Budget
from rulecomp.core.queries.orbitals import Site, hybridisation
from rulecomp.core.queries.rings import Bond, cyclic_bonds, rings_of

Range = tuple[float, float]
_OUTSIDE = 1 << 60
_COUNTED_NEIGHBOURS = {
    "H": among("element", ["H"]),
    "h": among("implicit", [1]),
    "D": among("implicit", [0]),
    "d": among("implicit", [0]),
    "z": among("element", ["C", "H"], 0),
    "Z": all_of([among("element", ["C", "H"], 0), among("a", [0])]),
    "X": TRUE,
}


@lru_cache(maxsize=4096)
def label_facts(label: Label) -> dict[str, Any]:
    """The values that a label settles. Callers must leave the result as it is."""
    element, charge, isotope = (field(label, i) for i in (ELEMENT, CHARGE, ISOTOPE))
    facts: dict[str, Any] = {}
    if isinstance(element, str):
        facts["element"] = element if element in ATOMIC_NUMBER else PSEUDO_ELEMENT
    for kind, value in (("charge", charge), ("isotope", isotope)):
        if isinstance(value, str) and value.removeprefix("-").isdecimal():
            facts[kind] = int(value)
    if label == "H" or not may_unify(label, "H"):
        facts["implicit"] = int(label == "H")
    return facts


def ring_double_bond(element: str, charge: int, sigma: float) -> int:
    """Whether an aromatic atom whose bonds add up to ``sigma`` has a double bond in its ring."""
    return int(next((v for v in filled_valences(element, charge) if v >= sigma), 0) > sigma)


class Graph:
    """``is_closed`` tells the vertices whose edges are all shown; None stands for all of them.

    ``given`` has what is known of labels beyond the labels themselves.
    """

    def __init__(
        self,
        labels: Mapping[int, Label],
        bonds: Mapping[int, Mapping[int, Label]],
        is_closed: Callable[[int], bool] | None,
        given: Mapping[int, Expression] | None = None,
    ) -> None:
        self.labels = labels
        self.bonds = bonds
        self.is_whole = is_closed is None
        self.is_closed = is_closed or (lambda _: True)
        self.given = given or {}
        self._matches: dict[tuple[Any, int], bool | None] = {}

    def residue(self, expression: Expression, at: tuple[int, ...], budget: Budget) -> Expression:
        """What is left to ask of the host once all that the graph shows is taken into account."""

        def decided(one: Expression) -> Expression:
            holds = self._bond_test(one, *at) if at[1:] else self._test(one, at[0], budget)
            return one if holds is None else TRUE if holds else FALSE

        return rewritten(expression, decided)

    def holds(self, expression: Expression, at: tuple[int, ...], budget: Budget) -> bool | None:
        kind = expression[0]
        if kind not in ("and", "or"):
            return (
                self._bond_test(expression, *at)
                if at[1:]
                else self._test(expression, at[0], budget)
            )
        absorbing = kind == "or"
        result: bool | None = not absorbing
        for part in expression[1:]:
            own = self.holds(part, at, budget)
            if own is absorbing:
                return absorbing
            if own is None:
                result = None
        return result

    def _test(self, one: Expression, vertex: int, budget: Budget) -> bool | None:
        kind, wanted, values = one
        if kind in LABEL_KINDS:
            return self._label_test(one, vertex)
        if kind == RECURSIVE:
            if (values, vertex) not in self._matches:
                self._matches[values, vertex] = self._match(values, vertex, budget)
            found = self._matches[values, vertex]
            return None if found is None else found == bool(wanted)
        least, most = self.range(kind, vertex, budget)
        inside = sum([least <= value <= most for value in values])
        if not inside:
            return not wanted
        return bool(wanted) if inside > most - least else None

    def _label_test(self, one: Expression, vertex: int) -> bool | None:
        holds = verdict(one, label_facts(self.labels[vertex]))
        if holds is None and vertex in self.given:
            if all_of([self.given[vertex], one]) == FALSE:
                return False
            if all_of([self.given[vertex], negated(one)]) == FALSE:
                return True
        return holds

    def _bond_test(self, one: Expression, source: int, target: int) -> bool | None:
        if one[0] == "bond":
            label = self.bonds[source][target]
            return None if isinstance(label, int) else verdict(one, {"bond": label})
        bond = (min(source, target), max(source, target))
        if bond in self.ring_bonds or bond not in self.possible_ring_bonds:
            return verdict(one, {"ring": int(bond in self.ring_bonds)})
        return None

    def _dative_test(self, wanted: Expression, source: int, target: int) -> bool | None:
        """A pattern's arrows point from its earlier atom to its later one, or back."""
        elements = [label_facts(self.labels[end]).get("element") for end in (source, target)]
        verdicts = {
            verdict(wanted, {"bond": arrow, "ring": 0})
            for arrow, ends in ((DATIVE, elements), (REVERSED_DATIVE, elements[::-1]))
            if None in elements or dative_label(*ends) == self.bonds[source][target]
        }
        return None if None in elements and len(verdicts) > 1 else any(verdicts)

    def weight(self, kind: str, vertex: int, other: int, budget: Budget) -> Range:
        """What one neighbour adds to a count. Towards a valence, an aromatic bond adds one."""
        bond = self.bonds[vertex][other]
        if kind == "a":
            return (0, 1) if isinstance(bond, int) else (bond == AROMATIC,) * 2
        if kind == "v":
            return (0, 3) if isinstance(bond, int) else (BOND_ORDER.get(bond, 1),) * 2
        counts = self.holds(_COUNTED_NEIGHBOURS[kind], (other,), budget)
        return (0, 1) if counts is None else (counts, counts)

    def range(self, kind: str, vertex: int, budget: Budget) -> Range:
        if kind == "^":
            return self._hybridisation(vertex, budget)
        if kind not in COUNT_KINDS and kind != "Z":
            return self._ring_range(kind, vertex)
        least = most = 0.0
        for other in self.bonds[vertex]:
            low, high = self.weight(kind, vertex, other, budget)
            least, most = least + low, most + high
        if not self.is_closed(vertex):
            return least, inf
        if kind == "v" and (aromatic := self.range("a", vertex, budget))[1]:
            facts = label_facts(self.labels[vertex])
            if least < most or not aromatic[0] or not facts.keys() >= {"element", "charge"}:
                return least, most + 1
            least = most = least + ring_double_bond(facts["element"], facts["charge"], least)
        return least, most

    def _hybridisation(self, vertex: int, budget: Budget) -> Range:
        sites = []
        for atom in (vertex, *self.bonds[vertex]):
            facts = label_facts(self.labels[atom])
            least, most = self.range("v", atom, budget)
            if least < most or not facts.keys() >= {"element", "charge"}:
                return 0, 5
            multiple = any(
                bond in ("=", "#", AROMATIC) and (atom == vertex or other != vertex)
                for other, bond in self.bonds[atom].items()
            )
            degree = sum([bool(BOND_ORDER.get(bond, 1)) for bond in self.bonds[atom].values()])
            sites.append(Site(facts["element"], facts["charge"], degree, int(least), multiple))
        value = hybridisation(*sites)
        return value, value

    def _skeleton(self) -> dict[int, list[int]]:
        """Hydrogens and dative bonds are in no ring."""
        heavy = {v for v, label in self.labels.items() if field(label, ELEMENT) != "H"}
        return {
            v: [w for w, bond in self.bonds[v].items() if w in heavy and BOND_ORDER.get(bond, 1)]
            for v in heavy
        }

    @cached_property
    def ring_bonds(self) -> set[Bond]:
        return cyclic_bonds(self._skeleton())

    @cached_property
    def possible_ring_bonds(self) -> set[Bond]:
        if self.is_whole:
            return self.ring_bonds
        skeleton = self._skeleton()
        exits = [vertex for vertex in skeleton if not self.is_closed(vertex)]
        for vertex in exits:
            skeleton[vertex].append(_OUTSIDE)
        return cyclic_bonds({**skeleton, _OUTSIDE: exits})

    @cached_property
    def _ring_sizes(self) -> dict[int, list[int]]:
        sizes: dict[int, list[int]] = {}
        for ring in rings_of(self.ring_bonds):
            for vertex in ring:
                sizes.setdefault(vertex, []).append(len(ring))
        return sizes

    @cached_property
    def _in_unknown_rings(self) -> set[int]:
        """The vertices whose ring system may reach beyond the graph."""
        if self.is_whole:
            return set()
        reached = [v for v in self._skeleton() if not self.is_closed(v)]
        found = set(reached)
        for vertex in reached:
            for other in self.bonds[vertex].keys() - found:
                if (min(vertex, other), max(vertex, other)) in self.possible_ring_bonds:
                    found.add(other)
                    reached.append(other)
        return found

    def _ring_range(self, kind: str, vertex: int) -> Range:
        bonds = sum(
            [(min(vertex, w), max(vertex, w)) in self.ring_bonds for w in self.bonds[vertex]]
        )
        if vertex in self._in_unknown_rings:
            least = {"x": bonds, "R": min(bonds, 1), "r": 3 * min(bonds, 1)}.get(kind, 0)
            if kind == "r" and bonds:
                return least, min(self._ring_sizes[vertex])
            return least, 1 if kind[0] == "k" else inf
        if kind == "x" or not bonds:
            return bonds, bonds
        sizes = self._ring_sizes[vertex]
        value = len(sizes) if kind == "R" else min(sizes) if kind == "r" else int(kind[1:]) in sizes
        return value, value

    def _match(self, pattern: Any, root: int, budget: Budget) -> bool | None:
        """True if the pattern surely matches from the root, and None if it may."""
        atoms, _ = pattern
        earlier = _bonds_back(pattern)
        image: list[int] = []
        sure = [True]
        untried: list[Iterator[int]] = [iter((root,))]
        result: bool | None = False
        while untried:
            depth = len(image)
            for vertex in untried[-1]:
                fit = vertex not in image and self._fit(vertex, image, earlier[depth], budget)
                if fit is False:
                    continue
                holds = self.holds(atoms[depth], (vertex,), budget)
                if holds is False:
                    continue
                certain = bool(sure[-1] and fit and holds)
                if depth + 1 == len(atoms):
                    if certain:
                        return True
                    result = None
                    continue
                image.append(vertex)
                sure.append(certain)
                anchor = image[earlier[depth + 1][0][0]] if earlier[depth + 1] else None
                if not (self.is_whole if anchor is None else self.is_closed(anchor)):
                    result = None
                candidates: Iterable[int] = self.labels if anchor is None else self.bonds[anchor]
                untried.append(iter(candidates))
                break
            else:
                budget.spend(1)
                untried.pop()
                sure.pop()
                del image[-1:]
        return result

    def _fit(
        self, vertex: int, image: list[int], bonds: list[tuple[int, Expression]], budget: Budget
    ) -> bool | None:
        result: bool | None = True
        for position, wanted in bonds:
            other = image[position]
            if self.bonds[vertex].get(other) in (DATIVE, REVERSED_DATIVE):
                holds = self._dative_test(wanted, other, vertex)
            elif other in self.bonds[vertex]:
                holds = self.holds(wanted, (vertex, other), budget)
            else:
                holds = False if self.is_closed(vertex) or self.is_closed(other) else None
            if holds is False:
                return False
            result = result and holds
        return result


@lru_cache(maxsize=4096)
def _bonds_back(pattern: Any) -> list[list[tuple[int, Expression]]]:
    atoms, bonds = pattern
    earlier: list[list[tuple[int, Expression]]] = [[] for _ in atoms]
    for source, target, wanted in reversed(bonds):
        earlier[target].append((source, wanted))
    return earlier
