"""Writing a graph as one line, the way SMILES and SMARTS both do."""

from collections.abc import Callable, Collection, Iterable, Mapping
from heapq import heappop, heappush
from typing import NamedTuple

Neighbours = Mapping[int, Collection[int]]


class Seat(NamedTuple):
    """Where an atom is written: its neighbours come in the order that ``@`` refers to."""

    before: list[int]
    rings: list[int]
    branches: list[int]


AtomText = Callable[[int, Seat], str]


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


def ring_bonds(neighbours: Neighbours) -> set[frozenset[int]]:
    found = set()
    for order, parent, closures in spanning_trees(neighbours, neighbours):
        # A tree edge is in a ring if some closure spans it.
        spanning = dict.fromkeys(order, 0)
        for vertex, ancestor in closures:
            found.add(frozenset((vertex, ancestor)))
            spanning[vertex] += 1
            spanning[ancestor] -= 1
        for vertex in reversed(order[1:]):
            if spanning[vertex]:
                found.add(frozenset((vertex, parent[vertex])))
                spanning[parent[vertex]] += spanning[vertex]
    return found


def component_lines(
    neighbours: Neighbours, atom_text: AtomText, bond_text: Callable[[int, int], str]
) -> list[str]:
    """A line for each component, in the order of their vertices. Chains start at an end."""
    ends_first = sorted(neighbours, key=lambda vertex: (len(neighbours[vertex]) > 1, vertex))
    trees = sorted(spanning_trees(neighbours, ends_first), key=lambda tree: min(tree.order))
    return [_line(tree, atom_text, bond_text) for tree in trees]


def _line(tree: Tree, atom_text: AtomText, bond_text: Callable[[int, int], str]) -> str:
    children: dict[int, list[int]] = {vertex: [] for vertex in tree.order}
    size = dict.fromkeys(tree.order, 1)
    for vertex in reversed(tree.order[1:]):
        children[tree.parent[vertex]].append(vertex)
        size[tree.parent[vertex]] += size[vertex]
    partners: dict[int, list[int]] = {}
    for vertex, ancestor in tree.closures:
        partners.setdefault(vertex, []).append(ancestor)
        partners.setdefault(ancestor, []).append(vertex)

    pieces = []
    open_rings: dict[tuple[int, int], int] = {}
    free: list[int] = []
    stack: list[int | str] = [tree.order[0]]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            pieces.append(item)
            continue
        if item in tree.parent:
            pieces.append(bond_text(tree.parent[item], item))
        # The largest branch goes last, outside the parentheses.
        branches = sorted(children[item], key=lambda child: (size[child], child), reverse=True)
        before = [tree.parent[item]] if item in tree.parent else []
        pieces.append(atom_text(item, Seat(before, partners.get(item, []), branches[::-1])))
        released = []
        for other in partners.get(item, ()):
            if (other, item) in open_rings:
                released.append(open_rings.pop((other, item)))
                pieces.append(bond_text(item, other) + _ring_number(released[-1]))
            else:
                number = heappop(free) if free else len(open_rings) + len(released) + 1
                open_rings[item, other] = number
                pieces.append(_ring_number(number))
        for number in released:
            heappush(free, number)
        stack += branches[:1]
        for child in branches[1:]:
            stack += [")", child, "("]
    return "".join(pieces)


def _ring_number(number: int) -> str:
    return str(number) if number < 10 else f"%{number}" if number < 100 else f"%({number})"
