"""Isomorphisms and symmetries of molecules, from the same encoding as the canonical form."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rulecomp.core.canonical.encoding import encoded
from rulecomp.core.canonical.graph_form import bliss_graph, bliss_positions, ranks, spelling
from rulecomp.core.marks import Mark


class Symmetry:
    """Two graphs with equal ``certificate`` map onto each other along their ``order``."""

    def __init__(
        self,
        vertices: Sequence[tuple[Any, ...]],
        incident: Sequence[Mapping[int, tuple[Any, ...]]],
        marks: Sequence[Mark] = (),
    ) -> None:
        self._size = len(vertices)
        colours, incident = encoded(vertices, incident, (), False, marks)
        codes = [spelling(colour) for colour in colours]
        edges = [
            (a, b, spelling(e)) for a, own in enumerate(incident) for b, e in own.items() if a < b
        ]
        rank, classes = ranks(codes)
        kinds, _ = ranks([code for _, _, code in edges])
        self._graph = bliss_graph(
            rank, classes, [(*e[:2], k) for e, k in zip(edges, kinds, strict=True)]
        )
        position = bliss_positions(*self._graph, len(codes))
        self.order = sorted(range(self._size), key=position.__getitem__)
        self.certificate = (
            tuple(sorted(zip(position, codes, strict=True))),
            frozenset(
                (min(position[a], position[b]), max(position[a], position[b]), e)
                for a, b, e in edges
            ),
        )

    def variants(self, watched: Sequence[int]) -> Iterator[list[int]]:
        """A symmetry for each way of moving the watched vertices, the identity first."""
        graph, colours = self._graph
        found = [list(range(self._size))]
        seen = {tuple(watched)}
        generators = graph.automorphism_group(sh="fsm", color=colours) if watched else []
        for symmetry in found:
            yield symmetry
            for generator in generators:
                images = tuple([generator[symmetry[vertex]] for vertex in watched])
                if images not in seen:
                    seen.add(images)
                    found.append([generator[image] for image in symmetry])
