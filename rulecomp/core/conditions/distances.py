"""What one side of a rule tells about path lengths in any host that it matches."""

from collections.abc import Callable, Iterable
from functools import partial
from math import inf

from rulecomp.core.queries import Graph
from rulecomp.core.rule import LEFT, RIGHT, Rule


def distances_from(neighbours: Callable[[int], Iterable[int]], start: int) -> dict[int, int]:
    distance = {start: 0}
    queue = [start]
    for vertex in queue:
        for other in neighbours(vertex):
            if other not in distance:
                distance[other] = distance[vertex] + 1
                queue.append(other)
    return distance


def distance_range(
    graph: Graph, source: int, target: int, never_joined: bool = False
) -> tuple[float, float]:
    """The least and the most that the host's distance can be.

    A path that is shorter than the graph's own must leave it, and come back, at vertices that are
    not closed.
    """
    reaches = [distances_from(graph.bonds.__getitem__, end) for end in (source, target)]
    way_out, way_in = (
        min((length for v, length in reach.items() if not graph.is_closed(v)), default=inf)
        for reach in reaches
    )
    most = reaches[0].get(target, inf)
    return min(most, max(way_out + 1 + way_in, 1 + never_joined)), most


def keeps_distances(rule: Rule) -> bool:
    """Whether applying the rule changes no distance between vertices that it keeps."""
    ends = [
        vertex
        for vertex, pair in enumerate(rule.vertices)
        if None not in pair and any(None in edge for edge in rule.incident[vertex].values())
    ]
    for start in ends:
        before, after = (
            distances_from(partial(rule.neighbours, side=side), start) for side in (LEFT, RIGHT)
        )
        if any(before.get(end) != after.get(end) for end in ends):
            return False
    return True
