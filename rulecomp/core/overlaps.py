"""Overlaps: ways to identify part of SECOND's left side (L2) with part of FIRST's right (R1).

The paper's *match matrix* has a row for each component of L2, holding its matches in the
components of R1, and a *virtual column* that stands for leaving the component outside. A
*selection* takes one entry from each row. It is an overlap if its matches are disjoint and not
all virtual. See Andersen, Flamm, Merkle and Stadler, "Inferring Chemical Reaction Patterns
Using Rule Composition in Graph Grammars".
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulecomp.core.labels import may_unify
from rulecomp.core.limits import Budget
from rulecomp.core.matching import Match, components_of, side_of
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.sites import sites_of

Overlap = dict[int, int]  # from vertices of SECOND to vertices of FIRST
Row = tuple[tuple[int, ...], list[Match]]  # a component's vertices, and their images


def match_matrix(
    pattern: Rule,
    host: Rule,
    pattern_side: int,
    budget: Budget,
    skip_symmetric: bool = True,
    screened: bool = False,
) -> list[Row]:
    """The matches of each component on one side of ``pattern`` in the other side of ``host``.

    ``screened`` is for hosts that are whole molecules, and spares matches that gluing would reject.
    """
    sites = sites_of(host) if screened and pattern.variable_names else None
    target = side_of(host, 1 - pattern_side)
    return [
        component.matches(target, budget, skip_symmetric, sites)
        for component in components_of(pattern, pattern_side)
    ]


def sorted_rows(pattern: Rule, host: Rule, budget: Budget, screened: bool) -> list[Row]:
    """The match matrix with each component's vertices in order, so that hosts can be joined."""
    rows = []
    for order, matches in match_matrix(pattern, host, LEFT, budget, True, screened):
        columns = sorted(range(len(order)), key=order.__getitem__) if matches else []
        rows.append((tuple(sorted(order)), [tuple([m[c] for c in columns]) for m in matches]))
    return rows


def joined_rows(hosts: Sequence[tuple[int, list[Row]]]) -> tuple[list[Row], list[range]]:
    """From the sizes and sorted rows of hosts, the rows of their mixture and their vertices."""
    rows: list[Row] = [(order, []) for order, _ in hosts[0][1]]
    members = []
    offset = 0
    for size, own_rows in hosts:
        for (_, matches), (_, own) in zip(rows, own_rows, strict=True):
            matches += [tuple([image + offset for image in m]) for m in own] if offset else own
        members.append(range(offset, offset + size))
        offset += size
    return rows, members


class Copies(NamedTuple):
    """Equal components of a host, like six molecules of water, need be taken in one order only."""

    component: list[int]  # of each vertex
    before: dict[int, int]  # the last earlier component that is equal

    def skips(self, match: Match, chosen: list[Match]) -> bool:
        earlier = self.before.get(self.component[match[0]])
        return earlier is not None and all(
            self.component[images[0]] != earlier for images in chosen if images
        )


def selections(
    rows: list[Row], full: bool, budget: Budget, copies: Copies | None = None
) -> Iterator[dict[int, int]]:
    """Each disjoint selection, as a map from pattern to host. Virtual entries come last."""
    if full and not all(matches for _, matches in rows):
        return
    rows = [row for row in rows if row[1]]
    if len(rows) == 1:
        order, matches = rows[0]
        for match in matches:
            yield dict(zip(order, match, strict=False))
        return
    if not rows:
        return
    entries = [matches if full else [*matches, ()] for _, matches in rows]
    chosen: list[Match] = []
    used: set[int] = set()
    untried = [iter(entries[0])]
    while untried:
        for match in untried[-1]:
            if not used.isdisjoint(match) or (copies and match and copies.skips(match, chosen)):
                continue
            if len(untried) < len(rows):
                chosen.append(match)
                used.update(match)
                untried.append(iter(entries[len(chosen)]))
                break
            if match or used:
                selection: dict[int, int] = {}
                for (order, _), images in zip(rows, (*chosen, match), strict=False):
                    selection.update(zip(order, images, strict=False))
                yield selection
        else:
            budget.spend(1 + len(entries[len(chosen)]) // 8)
            untried.pop()
            if chosen:
                used.difference_update(chosen.pop())


class _Growth(NamedTuple):
    """A partial map, with the pairs that may still join it."""

    chosen: Overlap
    candidates: list[tuple[int, int]]


def common_overlaps(
    first: Rule, second: Rule, connected: bool, maximum: bool, budget: Budget
) -> Iterator[Overlap]:
    """Each non-empty partial injective map under which labels, of shared edges too, may agree.

    ``connected`` keeps the maps that shared edges hold together, and ``maximum`` the largest.
    """
    host = side_of(first, RIGHT)
    pairs = []
    for vertex in second.on_side(LEFT):
        pairs += [(vertex, image) for image in host.candidates(second.label(vertex, LEFT))]
        budget.spend(len(host.labels))
    edges_first = [first.neighbours(v, RIGHT) for v in range(len(first.vertices))]
    edges_second = [second.neighbours(v, LEFT) for v in range(len(second.vertices))]

    def joins(pair: tuple[int, int], chosen: Overlap) -> bool:
        return any(chosen.get(other) in edges_first[pair[1]] for other in edges_second[pair[0]])

    def agrees(pair: tuple[int, int], vertex: int, image: int) -> bool:
        if pair[0] == vertex or pair[1] == image:
            return False
        needed, present = edges_second[vertex].get(pair[0]), edges_first[image].get(pair[1])
        return needed is None or present is None or may_unify(present, needed)

    largest: list[Overlap] = []
    stack = [_Growth({}, pairs)]
    while stack:
        chosen, candidates = stack.pop()
        budget.spend(1 + len(candidates) // 2)
        if largest and len(chosen) + _room(candidates) < len(largest[0]):
            continue
        eligible = (p for p in candidates if not (connected and chosen) or joins(p, chosen))
        pair = next(eligible, None)
        if pair is None:
            continue
        # Every map either leaves this pair out or has it.
        stack.append(_Growth(chosen, [other for other in candidates if other is not pair]))
        grown = {**chosen, pair[0]: pair[1]}
        stack.append(_Growth(grown, [other for other in candidates if agrees(other, *pair)]))
        if not maximum:
            yield grown
        elif not largest or len(grown) > len(largest[0]):
            largest = [grown]
        elif len(grown) == len(largest[0]):
            largest.append(grown)
    yield from largest


def _room(candidates: list[tuple[int, int]]) -> int:
    """No more than this many of the candidates fit in one injective map."""
    images: dict[int, list[int]] = {}
    for vertex, image in candidates:
        images.setdefault(vertex, []).append(image)
    rivals: dict[tuple[int, ...], int] = {}
    for options in map(tuple, images.values()):
        rivals[options] = rivals.get(options, 0) + 1
    return sum(min(count, len(options)) for options, count in rivals.items())
