"""Stereo marks as colours and further vertices, whatever the numbering of their ligands.

Ligands are ranked by colour refinement. Where that orders them, the parity of that order is a
colour of the centre. Elsewhere each order that the ranks allow is a vertex, joined to one of two
vertices that stand for the element as marked and as mirrored.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, permutations, product
from typing import Any

from rulecomp.core.canonical.graph_form import ranks, spelling
from rulecomp.core.marks import UNSEEN, Mark

Colour = tuple[Any, ...]
Order = tuple[int, ...]


class _Ranking:
    def __init__(
        self,
        colours: Sequence[Colour],
        incident: Sequence[Mapping[int, Colour]],
        marks: Sequence[Mark],
    ) -> None:
        self.incident = incident
        self.rank, classes = ranks([spelling(colour) for colour in colours])
        choices = [group for mark in marks for group in self._choices(mark)]
        bonds = [[(w, spelling(edge)) for w, edge in own.items()] for own in incident]
        # A round only splits classes and keeps their order, so stopping early changes no order.
        while choices := [group for group in choices if self._has_a_tie(group)]:
            rank, before = self.rank, classes
            self.rank, classes = ranks(
                [
                    (own, *sorted([(rank[w], edge) for w, edge in edges]))
                    for own, edges in zip(rank, bonds, strict=True)
                ]
            )
            if classes == before:
                break

    def of(self, ligand: int) -> int:
        return -1 if ligand == UNSEEN else self.rank[ligand]

    def _has_a_tie(self, group: list[int]) -> bool:
        return len(set(map(self.of, group))) < len(group)

    def _choices(self, mark: Mark) -> list[list[int]]:
        """The ligands of each atom of the element, as far as its side shows them."""
        shown = [
            [
                other
                for other, edge in self.incident[atom].items()
                if len(edge) == 2 and edge[mark.side] is not None and other not in mark.centre
            ]
            for atom in mark.centre
        ]
        if len(mark.centre) == 2:
            return shown
        whole = len(shown[0]) == 4 and mark.parity(shown[0]) is not None
        return shown if whole else [list(mark.ligands)]

    def orders(self, mark: Mark) -> list[Order]:
        groups = [
            [list(equal) for _, equal in groupby(sorted(ligands, key=self.of), self.of)]
            for ligands in self._choices(mark)
        ]
        if len(mark.centre) == 2:
            return list(product(groups[0][0], groups[1][0]))
        return [sum(parts, ()) for parts in product(*map(permutations, groups[0]))]


def stereo_nodes(
    colours: list[Colour],
    incident: Sequence[Mapping[int, Colour]],
    marks: Sequence[Mark],
    first_node: int,
) -> Iterator[tuple[Colour, dict[int, Colour]]]:
    """Recolour the centres, and give each further vertex with its edges to earlier ones.

    ``incident`` and the first ``colours`` are the rule's own graph, without its variables.
    """
    ranking = _Ranking(colours[: len(incident)], incident, [mark for mark in marks if mark.ligands])
    tied = {mark.centre for mark in marks if mark.tie}
    notes: dict[int, list[Colour]] = {}
    states: dict[object, int] = {}  # of a tie or a left element: the first of its two vertices
    node = first_node
    for mark in sorted(marks):
        side, centre, ligands, _, tie, source = mark
        orders = ranking.orders(mark) if ligands else []
        is_relative = tie or source in tied
        if len(orders) < 2 and not is_relative and source in ((), centre):
            parity = mark.parity(orders[0]) if orders else 2
            for atom in centre:
                notes.setdefault(atom, []).append((side, len(centre), parity, len(source)))
            continue
        if tie and tie not in states:
            states[tie] = node
            yield ("tie",), {}
            yield ("tie",), {node: ("mirror",)}
            node += 2
        own = node
        if not side:
            states[centre] = own
        for mirrored in (0, 1):
            edges: dict[int, Colour] = dict.fromkeys(source, ("source",))
            edges.update((atom, ("centre", int(atom in source), 0)) for atom in centre)
            if is_relative:
                edges[states[tie or source] + mirrored] = ("with",)
            yield ("state", side, None if is_relative else mirrored), edges
        node += 2
        for order in orders:
            edges = {
                ligand: (position if mark.is_tetrahedral else 0,)
                for position, ligand in enumerate(order)
                if ligand != UNSEEN
            }
            yield ("order",), {**edges, own + (mark.parity(order) or 0): ("parity",)}
            node += 1
    for atom, noted in notes.items():
        colours[atom] = ("marked", colours[atom], tuple(sorted(noted)))
