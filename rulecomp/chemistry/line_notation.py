"""Writing a graph as one line, the way SMILES and SMARTS both do."""

from collections.abc import Callable, Collection, Iterable, Mapping
from heapq import heappop, heappush
from itertools import chain
from typing import NamedTuple

Neighbours = Mapping[int, Collection[int]]


# Where an atom is written: after which, with which ring numbers and before which branches. That is
# the order of its neighbours that `@` refers to.
Seat = tuple[int | None, list[int], list[int]]
AtomText = Callable[[int, Seat], str]
BondText = Callable[[int, int], str]
_RING = "\0"  # encloses a ring closure that has no number yet; no label can hold it
_DEEPEST = 1 << 30
_LARGEST_KEPT = 200  # or a long chain would keep each of its tails


class Tree(NamedTuple):
    """A depth-first spanning tree of one component. Each closure leads to an ancestor."""

    order: list[int]
    parent: dict[int, int]
    closures: list[tuple[int, int]]


def spanning_trees(neighbours: Neighbours, starts: Iterable[int]) -> list[Tree]:
    """Neighbours are taken in the order given."""
    depth: dict[int, int] = {}
    trees = []
    for start in starts:
        if start in depth:
            continue
        order, parent, closures = tree = Tree([start], {}, [])
        depth[start] = level = 0
        vertex, untried = start, iter(neighbours[start])
        stack = []
        while True:
            for other in untried:
                if other not in depth:
                    order.append(other)
                    parent[other] = vertex
                    depth[other] = level + 1
                    if len(neighbours[other]) > 1:
                        stack.append(untried)
                        vertex, untried, level = other, iter(neighbours[other]), level + 1
                        break
                elif depth[other] < level - 1:
                    closures.append((vertex, other))
            else:
                if not level:
                    break
                vertex, untried, level = parent[vertex], stack.pop(), level - 1
        trees.append(tree)
        if len(depth) == len(neighbours):
            break
    return trees


def ring_ends(trees: Iterable[Tree]) -> dict[int, set[int]]:
    """For each vertex in a ring, its neighbours along rings."""
    found: dict[int, set[int]] = {}
    for order, parent, closures in trees:
        # A tree edge is in a ring if some closure spans it.
        spanning = dict.fromkeys(order, 0) if closures else {}
        bonds = list(closures)
        for vertex, ancestor in closures:
            spanning[vertex] += 1
            spanning[ancestor] -= 1
        for vertex in order[:0:-1] if closures else ():
            if spanning[vertex]:
                bonds.append((vertex, parent[vertex]))
                spanning[parent[vertex]] += spanning[vertex]
        for one, other in bonds:
            found.setdefault(one, set()).add(other)
            found.setdefault(other, set()).add(one)
    return found


def ring_bonds(neighbours: Neighbours) -> set[frozenset[int]]:
    ends = ring_ends(spanning_trees(neighbours, neighbours))
    return {
        frozenset((one, other)) for one, others in ends.items() for other in others if one < other
    }


def component_lines(neighbours: Neighbours, atom_text: AtomText, bond_text: BondText) -> list[str]:
    """A line for each component, in the order of their vertices. Chains start at an end."""
    in_order = {vertex: sorted(own) for vertex, own in neighbours.items()}
    bonds = {v: {other: bond_text(other, v) for other in own} for v, own in in_order.items()}
    return Walk(in_order, {}, bonds, atom_text).lines


class Branch(NamedTuple):
    """All that is written from an atom on, if no ring leads out of it."""

    before: int
    text: str
    members: list[int]


class Walk:
    """Writes a graph depth first. ``bonds[a][b]`` is the text from b to a, if there is one.

    ``seated`` gives the atoms that ``atoms`` lacks. ``known`` are branches of an earlier walk
    that still hold.
    """

    def __init__(
        self,
        neighbours: Neighbours,
        atoms: Mapping[int, str],
        bonds: Mapping[int, Mapping[int, str]],
        seated: AtomText | None = None,
        known: Mapping[int, Branch] | None = None,
    ) -> None:
        self._words = neighbours, atoms, bonds, seated
        self._known = known
        self._depth: dict[int, int] = {}
        self.parent: dict[int, int] = {}
        self.branches: dict[int, Branch] = {}
        found = []
        vertices = sorted(neighbours)
        for start in chain((v for v in vertices if len(neighbours[v]) < 2), vertices):
            if start not in self._depth:
                found.append(self._component(start))
                if len(self._depth) == len(vertices):
                    break
        self.lines = [line for _, line in sorted(found)]

    def _component(self, start: int) -> tuple[int, str]:
        neighbours, atoms, bonds, seated = self._words
        depth, parent, known = self._depth, self.parent, self._known
        partners: dict[int, list[int]] = {}
        order = [start]
        stack = []
        vertex, untried, level, first, highest = start, iter(neighbours[start]), 0, 0, 0
        below: list[tuple[int, int, str]] = []
        depth[start] = 0
        while True:
            for other in untried:
                if other not in depth:
                    if known and other in known and known[other].before == vertex:
                        _, text, members = known[other]
                        below.append((len(members), other, text))
                        order += members
                        depth.update(dict.fromkeys(members, _DEEPEST))
                        continue
                    stack.append((vertex, untried, first, highest, below))
                    parent[other], level = vertex, level + 1
                    vertex, untried, first, highest, below = (
                        other,
                        iter(neighbours[other]),
                        len(order),
                        level,
                        [],
                    )
                    depth[other] = level
                    order.append(other)
                    break
                if depth[other] < level - 1:
                    partners.setdefault(vertex, []).append(other)
                    partners.setdefault(other, []).append(vertex)
                    highest = min(highest, depth[other])
            else:
                below.sort()  # the largest branch goes last, outside the parentheses
                before = parent.get(vertex)
                if seated and vertex not in atoms:
                    text = seated(vertex, (before, partners.get(vertex, []), [b[1] for b in below]))
                else:
                    text = atoms[vertex]
                for other in partners.get(vertex, ()):
                    ring = f"{min(vertex, other)},{max(vertex, other)}"
                    text += f"{_RING}{ring} {bonds[other].get(vertex, '')}{_RING}"
                if below:
                    for _, _, branch in below[:-1]:
                        text += f"({branch})"
                    text += below[-1][2]
                if before is None:
                    return min(order), _numbered(text)
                if symbols := bonds[vertex]:
                    text = symbols.get(before, "") + text
                size, reach, child = len(order) - first, highest, vertex
                if known is None and reach == level and size <= _LARGEST_KEPT:
                    self.branches[vertex] = Branch(before, text, order[first:])
                vertex, untried, first, highest, below = stack.pop()
                level -= 1
                if reach < highest:
                    highest = reach
                below.append((size, child, text))


def _numbered(text: str) -> str:
    """Give each ring the lowest number that is free. An atom's own are not free until after it."""
    pieces = text.split(_RING)
    open_rings: dict[str, int] = {}
    free: list[int] = []
    released: list[int] = []
    for position in range(1, len(pieces), 2):
        while released and pieces[position - 1]:
            heappush(free, released.pop())
        ring, _, bond = pieces[position].partition(" ")
        if ring in open_rings:
            released.append(open_rings.pop(ring))
            pieces[position] = bond + _ring_number(released[-1])
        else:
            number = heappop(free) if free else len(open_rings) + len(released) + 1
            open_rings[ring] = number
            pieces[position] = _ring_number(number)
    return "".join(pieces)


def _ring_number(number: int) -> str:
    return str(number) if number < 10 else f"%{number}" if number < 100 else f"%({number})"
