"""An exact canonical form for graphs with coloured vertices and edges.

Molecules are mostly trees, so the trees that hang off the graph are first folded, leaf by
leaf, into the colours of their roots. That usually leaves nothing, or rings whose vertices all
differ. Only a remainder that a few rounds of colour refinement cannot order goes to bliss. Each
choice of route depends on the isomorphism class alone, and the form spells out the whole
graph, so two graphs have the same form exactly when they are isomorphic.
"""

import re
from collections.abc import Hashable, Mapping, Sequence
from functools import cache
from typing import Any

_PLAIN = re.compile(r"[A-Za-z0-9=#:.+-]+")
_REFINEMENT_ROUNDS = 8
_OFFSET, _MODULUS = 987_654_321, 1_073_741_789
_MOST_TOKENS = 50_000

Neighbourhoods = Sequence[Mapping[int, Any]]
Form = tuple[str, ...]  # a string for each component, sorted


def _spell(colour: object) -> str:
    if isinstance(colour, str):
        return colour if _PLAIN.fullmatch(colour) else f"'{len(colour)}'{colour}"
    if isinstance(colour, tuple):
        return "<" + ",".join([_spell(part) for part in colour]) + ">"
    return "" if colour is None else f"?{colour}"


class _Tokens(dict[Hashable, str]):
    """Each colour's unambiguous spelling, which is the same in every process."""

    def __missing__(self, colour: Hashable) -> str:
        if len(self) > _MOST_TOKENS:
            self.clear()
        token = self[colour] = _spell(colour)
        return token


_TOKENS = _Tokens()
spelling = _TOKENS.__getitem__


def graph_form(colours: Sequence[tuple[Any, ...]], incident: Neighbourhoods) -> Form:
    """Colours, of vertices and of edges, are nested tuples of strings, numbers and None."""
    tokens = _TOKENS
    codes = [tokens[colour] for colour in colours]
    degree = list(map(len, incident))
    branches: list[list[str] | None] = [None] * len(codes)
    parts = []
    layer = [vertex for vertex, count in enumerate(degree) if count < 2]
    while layer:
        # The whole layer leaves at once, or the root of a tree would depend on the numbering.
        for vertex in layer:
            degree[vertex] = -1
        next_layer = []
        for vertex in layer:
            code = codes[vertex]
            below = branches[vertex]
            if below:
                below.sort()
                code += "".join(below)
                branches[vertex] = None
            for parent, edge in incident[vertex].items():
                count = degree[parent]
                if count > 0:
                    degree[parent] = count - 1
                    if count == 2:
                        next_layer.append(parent)
                    siblings = branches[parent]
                    if siblings is None:
                        branches[parent] = [f"({tokens[edge]}{code})"]
                    else:
                        siblings.append(f"({tokens[edge]}{code})")
                    break
                if count == -1:  # a tree with two centres
                    if vertex < parent:
                        codes[vertex] = code
                    else:
                        halves = sorted((codes[parent], code))
                        parts.append(f"{halves[0]}~{tokens[edge]}{halves[1]}")
                    break
            else:
                parts.append(code)
        for vertex in layer:
            degree[vertex] = 0
        next_layer.sort()
        layer = next_layer

    core = [vertex for vertex, count in enumerate(degree) if count]
    if core:
        for vertex in core:
            below = branches[vertex]
            if below:
                below.sort()
                codes[vertex] += "".join(below)
        for members in _components(core, incident):
            parts.append(_spell_core(members, codes, incident))
    parts.sort()
    return tuple(parts)


def _components(core: list[int], incident: Neighbourhoods) -> list[list[int]]:
    unseen = set(core)
    found = []
    for start in core:
        if start in unseen:
            unseen.remove(start)
            members = [start]
            for vertex in members:
                for other in incident[vertex]:
                    if other in unseen:
                        unseen.remove(other)
                        members.append(other)
            found.append(members)
    return found


def ranks(values: list[Any]) -> tuple[list[int], int]:
    rank = {value: position for position, value in enumerate(sorted(set(values)))}
    return [rank[value] for value in values], len(rank)


def _spell_core(members: list[int], codes: list[str], incident: Neighbourhoods) -> str:
    """A connected core: its vertices in a canonical order, and then its edges."""
    index = {vertex: position for position, vertex in enumerate(members)}
    edges = [
        (source, index[other], _TOKENS[edge])
        for vertex, source in index.items()
        for other, edge in incident[vertex].items()
        if vertex < other and other in index
    ]
    own = [codes[vertex] for vertex in members]
    rank = _canonical_ranks(own, edges)
    listing = [
        f"/{rank[a]},{rank[b]}{token}" if rank[a] < rank[b] else f"/{rank[b]},{rank[a]}{token}"
        for a, b, token in edges
    ]
    listing.sort()
    return "".join(["{", *[code for _, code in sorted(zip(rank, own, strict=True))], *listing])


def _canonical_ranks(codes: list[str], edges: list[tuple[int, int, str]]) -> list[int]:
    rank, classes = ranks(codes)
    if classes == len(codes):
        return rank
    kinds, _ = ranks([token for _, _, token in edges])
    coded = [(a, b, kind) for (a, b, _), kind in zip(edges, kinds, strict=True)]
    # These numbers only order the vertices, so two that collide cost time and not exactness.
    colours = rank
    for _ in range(_REFINEMENT_ROUNDS):
        mixed = [(colour + _OFFSET) ** 2 % _MODULUS for colour in colours]
        colours = mixed.copy()
        for a, b, kind in coded:
            colours[a] += mixed[b] * (kind + 2)
            colours[b] += mixed[a] * (kind + 2)
        before, classes = classes, len(set(colours))
        if classes in (before, len(codes)):
            break
    rank, classes = ranks(list(zip(rank, colours, strict=True)))
    return (
        rank
        if classes == len(codes)
        else bliss_positions(*bliss_graph(rank, classes, coded), len(rank))
    )


def bliss_graph(
    rank: list[int], classes: int, edges: list[tuple[int, int, int]]
) -> tuple[Any, list[int]]:
    import igraph  # most runs never get here, and the import costs as much as they do

    # Bliss colours vertices only: one kind of edge stays plain, and the others get a midpoint.
    colours = rank.copy()
    plain = []
    for source, target, kind in edges:
        if kind:
            plain += [(source, len(colours)), (len(colours), target)]
            colours.append(classes + kind)
        else:
            plain.append((source, target))
    return igraph.GraphBase(len(colours), plain), colours


def bliss_positions(graph: Any, colours: list[int], count: int) -> list[int]:
    """The canonical order of the first so many vertices."""
    permutation: list[int] = graph.canonical_permutation(sh="fsm", color=colours)
    if not _bliss_gives_positions():
        permutation = sorted(range(len(permutation)), key=permutation.__getitem__)
    return ranks(permutation[:count])[0]


@cache
def _bliss_gives_positions() -> bool:
    """igraph before 1.0 returns each vertex's position, and later ones each position's vertex.

    A path in three colours tells them apart: only the right reading puts the colours in the
    same order under every numbering.
    """
    readings = set()
    for colours in ([0, 1, 2], [1, 2, 0], [2, 0, 1]):
        path = [(colours.index(0), colours.index(1)), (colours.index(1), colours.index(2))]
        graph, _ = bliss_graph(colours, 3, [(*edge, 0) for edge in path])
        permutation = graph.canonical_permutation(sh="fsm", color=colours)
        readings.add(tuple(permutation[colours.index(colour)] for colour in range(3)))
    return len(readings) == 1
