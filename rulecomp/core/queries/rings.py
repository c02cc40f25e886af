"""Rings as SMARTS counts them: the cycles that are no sum of shorter ones."""

from collections.abc import Collection, Iterator, Mapping
from heapq import heappop, heappush

Neighbours = Mapping[int, Collection[int]]
Bond = tuple[int, int]  # the lower vertex first


def cyclic_bonds(neighbours: Neighbours) -> set[Bond]:
    """The edges that are no bridges."""
    depth: dict[int, int] = {}
    parent: dict[int, int] = {}
    found: set[Bond] = set()
    # Each vertex points to the top of the stretch of tree edges that is already known to be cyclic.
    top: dict[int, int] = {}

    def highest(vertex: int) -> int:
        while vertex in top:
            top[vertex] = top.get(top[vertex], top[vertex])
            vertex = top[vertex]
        return vertex

    for start in neighbours:
        if start in depth:
            continue
        depth[start] = 0
        queue = [start]
        for vertex in queue:
            for other in neighbours[vertex]:
                if other not in depth:
                    depth[other], parent[other] = depth[vertex] + 1, vertex
                    queue.append(other)
                elif vertex < other and parent.get(vertex) != other and parent.get(other) != vertex:
                    found.add((vertex, other))
                    one, two = highest(vertex), highest(other)
                    while one != two:
                        if depth[one] < depth[two]:
                            one, two = two, one
                        top[one] = above = parent[one]
                        found.add((min(one, above), max(one, above)))
                        one = highest(above)
    return found


def rings_of(bonds: Collection[Bond]) -> list[frozenset[int]]:
    """The atoms of each ring, given the cyclic bonds of one ring system or of several."""
    neighbours: dict[int, list[int]] = {}
    bit = {}
    for position, (one, other) in enumerate(sorted(bonds)):
        neighbours.setdefault(one, []).append(other)
        neighbours.setdefault(other, []).append(one)
        bit[one, other] = bit[other, one] = 1 << position
    wanted = len(bonds) - len(neighbours) + _count_systems(neighbours)
    searches = [_cycles_from(root, neighbours, bit) for root in neighbours]
    waiting: list[tuple[int, int, int, frozenset[int]]] = []

    def advance(search: int) -> None:
        for edges, atoms in searches[search]:
            heappush(waiting, (len(atoms), search, edges, atoms))
            return

    for search in range(len(searches)):
        advance(search)
    rings = []
    basis: dict[int, int] = {}
    shorter: dict[int, int] = {}
    size = 0
    while waiting:
        length, search, edges, atoms = heappop(waiting)
        if length > size:
            if len(basis) == wanted:
                break
            size, shorter = length, basis.copy()
        if _remainder(edges, shorter):
            rings.append(atoms)
            if rest := _remainder(edges, basis):
                basis[rest.bit_length()] = rest
        advance(search)
    return rings


def _remainder(edges: int, basis: Mapping[int, int]) -> int:
    while edges.bit_length() in basis:
        edges ^= basis[edges.bit_length()]
    return edges


def _count_systems(neighbours: Neighbours) -> int:
    unseen = set(neighbours)
    count = 0
    while unseen:
        count += 1
        queue = [unseen.pop()]
        for vertex in queue:
            reached = unseen.intersection(neighbours[vertex])
            unseen -= reached
            queue += reached
    return count


_MOST_EQUAL_PATHS = 16  # a macrocycle through n benzene rings has 2^n, and RDKit lists few as well


def _cycles_from(
    root: int, neighbours: Neighbours, bit: Mapping[Bond, int]
) -> Iterator[tuple[int, frozenset[int]]]:
    """The cycles of two shortest paths whose highest vertex is the root, shortest first."""
    layer: dict[int, list[tuple[int, frozenset[int]]]] = {root: [(0, frozenset())]}
    seen = {root}
    while layer:
        following: dict[int, list[tuple[int, frozenset[int]]]] = {}
        odd, even = [], []
        for vertex, paths in layer.items():
            for other in neighbours[vertex]:
                step = bit[vertex, other]
                if other in layer and vertex < other:
                    odd += [(a, b, step) for a in paths for b in layer[other]]
                elif other < root and other not in seen:
                    earlier = following.setdefault(other, [])
                    longer = [(edges | step, atoms) for edges, atoms in paths]
                    even += [(a, b, other) for a in earlier for b in longer]
                    earlier += longer[: _MOST_EQUAL_PATHS - len(earlier)]
        for (one, these), (two, those), step in odd:
            if these.isdisjoint(those):
                yield one | two | step, these | those | {root}
        for (one, these), (two, those), far in even:
            if these.isdisjoint(those):
                yield one | two, these | those | {root, far}
        seen.update(following)
        layer = {v: [(edges, atoms | {v}) for edges, atoms in own] for v, own in following.items()}
