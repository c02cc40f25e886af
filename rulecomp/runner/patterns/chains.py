"""Folding a turn of a polymerisation several times, and reading off the repeat unit.

The atoms that one turn brings in and that stay in the chain are the unit. It must be the same
from turn to turn, and bonded to the unit of another turn.
"""

from itertools import pairwise, product
from typing import NamedTuple

from rulecomp.core.composition import Options
from rulecomp.core.gluing import Rejection, glue, positions
from rulecomp.core.labels import Label, map_variables
from rulecomp.core.limits import Budget
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import RIGHT, Edge, Pair, Rule, build_rule, compact


class _Bond(NamedTuple):
    """From an atom of one unit to an atom of the unit that is ``ahead`` turns further on."""

    source: int
    target: int
    label: Label
    ahead: int


class Chain(NamedTuple):
    members: list[int]  # the unit, as vertices of one turn
    unit: Rule  # those atoms, and then a variable for each bond to another unit
    bonds: list[_Bond]

    def ring(self, units: int = 1) -> Rule:
        """Some units with their ends joined, which is the same wherever the chain is cut."""
        size = len(self.members)
        vertices = list(self.unit.vertices[:size]) * units
        edges: list[Edge] = []
        for unit, (source, target, label, ahead) in product(range(units), self.bonds):
            # Joining the ends can make loops and double edges, so a bond becomes two vertices.
            start, end = source + unit * size, target + (unit + ahead) % units * size
            path = [start, len(vertices), len(vertices) + 1, end]
            vertices += [(label, label)] * 2
            edges += [(a, b, (None, "-")) for a, b in pairwise(path)]
        shapes = [_without_variables(pair) for pair in vertices]
        return build_rule("", shapes, edges)


def _without_variables(pair: Pair) -> Pair:
    """Each unit has variables of its own, so their identity says nothing about the chain."""
    left, right = (None if label is None else map_variables(label, lambda _: "*") for label in pair)
    return left, right


def _lag(site: Overlap) -> int:
    """For how many later turns an atom can remain part of the site."""
    longest = 1
    for vertex in site:
        passed = set()
        while vertex in site and vertex not in passed:
            passed.add(vertex)
            vertex = site[vertex]
        if vertex not in site:
            longest = max(longest, len(passed))
    return longest


class _Fold(NamedTuple):
    rule: Rule
    turns: int
    latest: dict[int, int]  # where the vertices of the last turn are
    origin: dict[int, tuple[int, int]]  # the turn that brought each vertex in, and its vertex there


def _fold(turn: Rule, site: Overlap, turns: int, options: Options, budget: Budget) -> _Fold | None:
    """One case that lasts for so many turns. Constraints may make far too many to list."""
    same = {vertex: vertex for vertex in range(len(turn.vertices))}
    stack = [_Fold(turn, 1, same, {vertex: (0, vertex) for vertex in same if vertex not in site})]
    while stack:
        fold = stack.pop()
        if fold.turns == turns:
            return fold
        overlap = {vertex: fold.latest[image] for vertex, image in site.items()}
        glued = glue(fold.rule, turn, overlap, budget, options.exact)
        moved, latest = positions(fold.rule, turn, overlap)
        origin = {moved[vertex]: born for vertex, born in fold.origin.items() if vertex in moved}
        origin.update((at, (fold.turns, v)) for v, at in latest.items() if v not in site)
        stack += [
            _Fold(rule, fold.turns + 1, latest, origin)
            for rule in (() if isinstance(glued, Rejection) else reversed(glued))
            if not options.accept or options.accept(rule)
        ]
    return None


def chain_of(turn: Rule, site: Overlap, options: Options, budget: Budget) -> Chain | None:
    lag = _lag(site)
    fold = _fold(turn, site, 2 * lag + 2, options, budget)
    if fold is None:
        return None
    for members in fold.rule.components(RIGHT):
        one, following = (_unit(fold.rule, members, fold.origin, n) for n in (lag, lag + 1))
        if one and following and one.ring() == following.ring():
            return one
    return None


def _unit(
    fold: Rule, chain: list[int], origin: dict[int, tuple[int, int]], number: int
) -> Chain | None:
    born = [vertex for vertex in chain if vertex in origin and origin[vertex][0] == number]
    index = {origin[vertex][1]: position for position, vertex in enumerate(born)}
    bonds = []
    for position, vertex in enumerate(born):
        for other, label in fold.neighbours(vertex, RIGHT).items():
            turn, role = origin.get(other, (number, -1))
            if role in index and (turn - number, index[role]) > (0, position):
                bonds.append(_Bond(position, index[role], label, turn - number))
    bonds = _recut(bonds, len(born))
    if not any(bond.ahead for bond in bonds):
        return None
    atoms: list[Pair] = [(None, fold.label(vertex, RIGHT)) for vertex in born]
    return Chain(list(index), _with_open_ends(atoms, bonds, fold.variable_names), bonds)


def _recut(bonds: list[_Bond], size: int) -> list[_Bond]:
    """Move atoms to neighbouring units until the unit is in one piece, cut at few single bonds.

    A turn may put a hydrogen on an atom of the turn before, or close a ring with it, and no
    chemist would draw those apart.
    """

    def cuts(version: list[_Bond]) -> int:
        return sum(bool(bond.ahead) for bond in version)

    reluctance = sorted(bonds, key=lambda bond: (bond.label == "-", bond.ahead != 0))
    best = _joined_in_order(bonds, reluctance, size)
    for last in reversed(reluctance):
        if cuts(best) > 1:
            order = [bond for bond in reluctance if bond != last] + [last]
            best = min(best, _joined_in_order(bonds, order, size), key=cuts)
    return best


def _joined_in_order(bonds: list[_Bond], order: list[_Bond], size: int) -> list[_Bond]:
    piece, shift = list(range(size)), [0] * size
    for source, target, _, ahead in order:
        joined, change = piece[target], ahead + shift[source] - shift[target]
        for atom in range(size) if joined != piece[source] else ():
            if piece[atom] == joined:
                piece[atom] = piece[source]
                shift[atom] += change
    return [b._replace(ahead=b.ahead + shift[b.source] - shift[b.target]) for b in bonds]


def _with_open_ends(atoms: list[Pair], bonds: list[_Bond], names: tuple[str, ...]) -> Rule:
    vertices = list(atoms)
    edges: list[Edge] = [(b.source, b.target, (None, b.label)) for b in bonds if not b.ahead]
    for bond in bonds:
        for end in bond[:2] if bond.ahead else ():
            edges.append((end, len(vertices), (None, bond.label)))
            vertices.append((None, len(names)))
            names += ("",)
    return compact(build_rule("repeat unit", vertices, edges, (), names))
