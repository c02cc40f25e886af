"""What one side of a rule tells about path lengths in any host that it matches."""

from collections.abc import Callable
from math import inf

from rulecomp.core.rule import LEFT, RIGHT, Rule


def distances_from(rule: Rule, side: int, start: int) -> dict[int, int]:
    distance = {start: 0}
    queue = [start]
    for vertex in queue:
        for other in rule.neighbours(vertex, side):
            if other not in distance:
                distance[other] = distance[vertex] + 1
                queue.append(other)
    return distance


def distance_range(
    rule: Rule, side: int, source: int, target: int, is_closed: Callable[[int], bool]
) -> tuple[float, float]:
    """The least and the most that the host's distance can be.

    A path that is shorter than the rule's own must leave the rule, and come back, at vertices
    that are not closed.
    """
    from_source, from_target = (distances_from(rule, side, end) for end in (source, target))
    way_out, way_in = (
        min((length for vertex, length in reach.items() if not is_closed(vertex)), default=inf)
        for reach in (from_source, from_target)
    )
    most = from_source.get(target, inf)
    shortcut = way_out + 1 + way_in
    if shortcut == 1 and target in rule.incident[source]:
        shortcut = 2  # an edge that is on the other side only is absent from the host
    return min(most, shortcut), most


def keeps_distances(rule: Rule) -> bool:
    """Whether applying the rule changes no distance between vertices that it keeps."""
    ends = [
        vertex
        for vertex, pair in enumerate(rule.vertices)
        if None not in pair and any(None in edge for edge in rule.incident[vertex].values())
    ]
    for start in ends:
        before, after = distances_from(rule, LEFT, start), distances_from(rule, RIGHT, start)
        if any(before.get(end) != after.get(end) for end in ends):
            return False
    return True
