"""Whether several adjacency constraints on one vertex agree, or one makes another needless."""

from functools import lru_cache
from itertools import product
from math import inf, prod
from typing import NamedTuple

from rulecomp.core.constraints import Bound, Patterns
from rulecomp.core.labels import is_ground

_MOST_TALLIES = 20_000


class Demand(NamedTuple):
    """An adjacency constraint, with how many of the rule's own edges it counts."""

    bound: Bound
    neighbour_labels: Patterns
    edge_labels: Patterns
    certain: int
    possible: int


@lru_cache(maxsize=4096)
def can_meet(demands: tuple[Demand, ...]) -> bool:
    """False only if no further neighbours satisfy all demands.

    Demands with variables in their lists are left out, and a search too large is not begun.
    Either way a rule that never applies may be kept, which is harmless.
    """
    demands = tuple(d for d in demands if all(map(is_ground, d.neighbour_labels + d.edge_labels)))
    caps = [max(demand.bound.value, demand.possible) + 1 for demand in demands]
    if prod(cap + 1 for cap in caps) > _MOST_TALLIES:
        return True
    atoms = {None, *(label for demand in demands for label in demand.neighbour_labels)}
    bonds = {None, *(label for demand in demands for label in demand.edge_labels)}
    kinds_of_neighbour = {
        tuple(
            (not d.neighbour_labels or atom in d.neighbour_labels)
            and (not d.edge_labels or bond in d.edge_labels)
            for d in demands
        )
        for atom in atoms
        for bond in bonds
    }
    tallies = list(product(*(range(d.certain, d.possible + 1) for d in demands)))
    seen = set(tallies)
    for tally in tallies:
        if all(demand.bound.holds(count) for demand, count in zip(demands, tally, strict=True)):
            return True
        for kind in kinds_of_neighbour:
            grown = tuple(
                min(n + more, cap) for n, more, cap in zip(tally, kind, caps, strict=True)
            )
            if grown not in seen:
                seen.add(grown)
                tallies.append(grown)
    return False


def _within(inner: Demand, outer: Demand) -> bool:
    """Whether every edge that ``inner`` counts is also counted by ``outer``."""
    return all(
        not wide or (narrow and set(narrow) <= set(wide))
        for narrow, wide in (
            (inner.neighbour_labels, outer.neighbour_labels),
            (inner.edge_labels, outer.edge_labels),
        )
    )


def implies(given: Demand, other: Demand) -> bool:
    relation, value = given.bound
    least: float = other.certain
    most = inf
    if relation in ("=", "<=") and _within(other, given):
        most = min(value, other.possible + value - given.certain)
    if relation in ("=", ">=") and _within(given, other):
        least = max(least, value, other.certain + value - given.possible)
    return least <= most and other.bound.decide(least, most) is True
