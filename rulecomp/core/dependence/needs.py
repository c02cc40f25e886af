"""Whether SECOND needs something that FIRST made or changed."""

from collections.abc import Callable

from rulecomp.core.conditions import atom_queries, side_graph
from rulecomp.core.constraints import (
    Adjacency,
    LabelChoice,
    Leaving,
    NoEdge,
    Query,
    Staged,
    vertices_of,
)
from rulecomp.core.dependence.atoms import gains, made_atoms, needed_atoms
from rulecomp.core.expressions import LABEL_KINDS
from rulecomp.core.labels import Label, is_instance, map_variables, may_unify, variables_in
from rulecomp.core.limits import Budget
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import ABSENT, LEFT, RIGHT, Pair, Rule, per_rule

_NEARBY = {*LABEL_KINDS, "X", "a", "H", "h", "D"}


@per_rule
def looking_far(rule: Rule) -> set[int]:
    """The atoms with conditions that a change elsewhere can make true."""
    return {v for v, kinds in needed_atoms(rule).kinds.items() if kinds - _NEARBY - {"v", "d"}}


_GRAPHS = per_rule(
    lambda rule: [
        side_graph(
            rule, side, {v for v, pair in enumerate(rule.vertices) if None in pair}.__contains__
        )
        for side in (LEFT, RIGHT)
    ]
)


def _is_new(pair: Pair, needed: Label, second: Rule) -> bool:
    """Whether FIRST changes an item in a way that SECOND's label can tell."""
    before, after = pair
    if before is None or before == after:
        return before is None
    listed = {c.subject for c in second.constraints if isinstance(c, LabelChoice)}
    is_free = listed.isdisjoint(variables_in(needed))
    return not (is_free and is_instance(before, map_variables(needed, lambda v: -1 - v)))


def depends(first: Rule, second: Rule, overlap: Overlap, budget: Budget) -> bool:
    changed = made_atoms(first).changed
    for vertex, image in overlap.items():
        if image in changed and _needs_the_change(first, second, overlap, vertex):
            return True
    for constraint in second.constraints:
        images = [overlap[v] for v in vertices_of(constraint) if v in overlap]
        if isinstance(constraint, NoEdge):
            if images[1:] and first.incident[images[0]].get(images[1], ABSENT)[LEFT] is not None:
                return True
        elif isinstance(constraint, Adjacency):
            if images and _recounts(first, constraint, images[0]):
                return True
        elif constraint.kind == "path" or isinstance(constraint, Staged | Query):
            is_of_an_atom = isinstance(constraint, Query) and len(constraint.at) == 1
            if not is_of_an_atom and not changed.isdisjoint(images):
                return True
    made = {m.centre for m in first.stereo if m.side == RIGHT}
    for mark in second.stereo:
        if mark.side == LEFT and tuple(sorted(overlap.get(v, -1) for v in mark.centre)) in made:
            return True
    for vertex in looking_far(second).intersection(overlap):
        asked, at = atom_queries(second.constraints)[vertex], (overlap[vertex],)
        before, after = (graph.residue(asked, at, budget) for graph in _GRAPHS(first))
        if before != after or overlap[vertex] in changed:
            return True
    return False


@per_rule
def _named_otherwise(rule: Rule) -> set[int]:
    """The atoms that marks name, or constraints other than a query on the atom alone."""
    others = (
        c
        for c in rule.constraints
        if not isinstance(c, Leaving) and not (isinstance(c, Query) and len(c.at) == 1)
    )
    return {v for c in others for v in vertices_of(c)}.union(*(m.centre for m in rule.stereo))


def may_depend_at(
    first: Rule, second: Rule, vertex: int, image: int, may_meet: Callable[[int, int], bool]
) -> bool:
    """Every dependent overlap has a pair of atoms for which this holds."""
    if vertex in looking_far(second) or vertex in _named_otherwise(second):
        return True
    if image not in made_atoms(first).changed:
        return False
    return _needs_the_change(first, second, {vertex: image}, vertex) or any(
        (pair[RIGHT] is None if needed is None else may_unify(pair[RIGHT], needed))
        and may_meet(other, beside)
        for beside, pair in first.incident[image].items()
        if pair[LEFT] != pair[RIGHT]
        for other, (needed, _) in second.incident[vertex].items()
    )


def _needs_the_change(first: Rule, second: Rule, overlap: Overlap, vertex: int) -> bool:
    image = overlap[vertex]
    labels, bonds = first.vertices[image], first.incident[image]
    if _is_new(labels, second.label(vertex, LEFT), second):
        return True
    for other, (needed, _) in second.incident[vertex].items():
        pair = bonds.get(overlap.get(other, -1))
        if pair and (needed is None or _is_new(pair, needed, second)):
            return True
    if second.vertices[vertex][RIGHT] is None and any(p[RIGHT] is None for p in bonds.values()):
        return True
    gain = gains(first, image)
    return any(
        labels[LEFT] != labels[RIGHT] and kind != "element"
        if kind in LABEL_KINDS
        else gain.get(kind, 1)
        for kind in needed_atoms(second).kinds.get(vertex, ())
    )


def _recounts(first: Rule, constraint: Adjacency, image: int) -> bool:
    def counted(side: int) -> list[tuple[object, object]]:
        atoms, bonds = constraint.neighbour_labels, constraint.edge_labels
        return sorted(
            (
                (_kind(first.label(other, side), atoms), _kind(bond, bonds))
                for other, bond in first.neighbours(image, side).items()
                if _kind(first.label(other, side), atoms) and _kind(bond, bonds)
            ),
            key=repr,
        )

    return counted(LEFT) != counted(RIGHT)


def _kind(label: Label, patterns: tuple[Label, ...]) -> object:
    """True if the label is counted, False if it is not, and else the label in a list."""
    if not patterns or label in patterns:
        return True
    return [label] if any(not isinstance(each, str) for each in (label, *patterns)) else False
