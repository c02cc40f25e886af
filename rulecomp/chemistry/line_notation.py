"""Writing a graph as one line, the way SMILES and SMARTS both do."""

from collections.abc import Callable, Collection, Iterable, Mapping
from heapq import heappop, heappush
from typing import NamedTuple

Neighbours = Mapping[int, Collection[int]]


# Where an atom is written: after which, with which ring numbers and before which branches. That is
# the order of its neighbours that `@` refers to.
Seat = tuple[int | None, list[int], list[int]]
AtomText = Callable[[int, Seat], str]
BondText = Callable[[int, int], str]
_NONE: list[int] = []


class Tree(NamedTuple):
    """A depth-first spanning tree of one component. Each closure leads to an ancestor."""

    order: list[int]
    parent: dict[int, int]
    closures: list[tuple[int, int]]


def spanning_trees(neighbours: Neighbours, starts: Iterable[int]) -> list[Tree]:
    number: dict[int, int] = {}
    trees = []
    for start in starts:
        if start in number:
            continue
        tree = Tree([start], {}, [])
        number[start] = len(number)
        stack = [(start, iter(sorted(neighbours[start])))]
        while stack:
            vertex, untried = stack[-1]
            for other in untried:
                if other not in number:
                    number[other] = len(number)
                    tree.order.append(other)
                    tree.parent[other] = vertex
                    stack.append((other, iter(sorted(neighbours[other]))))
                    break
                if number[other] < number[vertex] and other != tree.parent[vertex]:
                    tree.closures.append((vertex, other))
            else:
                stack.pop()
        trees.append(tree)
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


def written_trees(neighbours: Neighbours) -> list[Tree]:
    """A tree for each component, in the order of their vertices. Chains start at an end."""
    vertices = sorted(neighbours)
    ends = [vertex for vertex in vertices if len(neighbours[vertex]) < 2]
    trees = spanning_trees(neighbours, ends + vertices)
    return sorted(trees, key=lambda tree: min(tree.order)) if trees[1:] else trees


def component_lines(neighbours: Neighbours, atom_text: AtomText, bond_text: BondText) -> list[str]:
    return [line_of(tree, atom_text, bond_text) for tree in written_trees(neighbours)]


def line_of(tree: Tree, atom_text: AtomText, bond_text: BondText) -> str:
    order, parent, closures = tree
    children: dict[int, list[int]] = {}
    size = dict.fromkeys(order, 1)
    for vertex in order[:0:-1]:
        above = parent[vertex]
        size[above] += size[vertex]
        if above in children:
            children[above].append(vertex)
        else:
            children[above] = [vertex]
    partners: dict[int, list[int]] = {}
    for vertex, ancestor in closures:
        partners.setdefault(vertex, []).append(ancestor)
        partners.setdefault(ancestor, []).append(vertex)

    pieces = []
    open_rings: dict[tuple[int, int], int] = {}
    free: list[int] = []
    stack: list[int | str] = [order[0]]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            pieces.append(item)
            continue
        before = parent.get(item)
        if before is not None:
            pieces.append(bond_text(before, item))
        branches, rings = children.get(item, _NONE), partners.get(item, _NONE)
        if len(branches) > 1:  # the largest goes last, outside the parentheses
            branches.sort(key=lambda child: (size[child], child))
        pieces.append(atom_text(item, (before, rings, branches)))
        if rings:
            released = []
            for other in rings:
                if (other, item) in open_rings:
                    released.append(open_rings.pop((other, item)))
                    pieces.append(bond_text(item, other) + _ring_number(released[-1]))
                else:
                    number = heappop(free) if free else len(open_rings) + len(released) + 1
                    open_rings[item, other] = number
                    pieces.append(_ring_number(number))
            for number in released:
                heappush(free, number)
        if branches:
            stack.append(branches[-1])
            for child in branches[-2::-1]:
                stack += (")", child, "(")
    return "".join(pieces)


def _ring_number(number: int) -> str:
    return str(number) if number < 10 else f"%{number}" if number < 100 else f"%({number})"
