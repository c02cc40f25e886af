"""Gluing two rules along an overlap: the one place where a composite is built.

The composite keeps FIRST's vertices in their order, followed by those of SECOND that lie outside
the overlap. What FIRST creates and SECOND deletes disappears.
"""

from enum import Enum

from rulecomp.core.conditions import Transition, is_template, leaving_pieces, restate
from rulecomp.core.constraints import Constraint, Leaving, moved, no_edge
from rulecomp.core.instances import covers, instance
from rulecomp.core.labels import Bindings, resolve, unify
from rulecomp.core.limits import Budget
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import (
    ABSENT,
    LEFT,
    RIGHT,
    STEP_SEPARATOR,
    Rule,
    changed_vertices,
    compact,
    shift_variables,
    substitute,
)
from rulecomp.core.sites import is_whole
from rulecomp.core.stereo import carried, forgotten

_MOST_WORK = 100


class Rejection(Enum):
    """The gluing condition that an overlap fails."""

    LABELS = "the labels do not unify"
    PARALLEL_EDGE = "it would make a parallel edge"
    DELETED_EDGE = "it needs an edge that the first rule has just deleted"
    UNKNOWN_EDGE = "it needs an unknown edge at a vertex that the first rule created"
    DANGLING_EDGE = "it would leave an edge dangling"
    CONSTRAINTS = "a constraint cannot hold"
    DISCARDED = "it needs an atom that the first rule has discarded"
    STEREO = "it needs the other configuration"


def glue(
    first: Rule,
    second: Rule,
    overlap: Overlap,
    budget: Budget,
    exact: bool = False,
    closed: bool = False,
    refine: bool = False,
) -> list[Rule] | Rejection:
    """The composites along one overlap: one, unless a constraint splits into cases.

    ``closed`` says that FIRST's right side is whole molecules, which have no further bonds.
    With ``refine``, what SECOND requires of their unspecified centres is kept as a requirement.
    """
    whole = is_whole(first, closed)
    # A large molecule has many matches, and that alone is no reason to stop.
    budget.spend(
        (min(len(first.vertices), _MOST_WORK) if whole else len(first.vertices))
        + len(second.vertices)
    )
    forgets = not closed and bool(second.variable_names) and is_template(second)
    if whole and (second.variable_names or second.constraints) and covers(second, overlap):
        ground = instance(first, second, overlap, budget)
        if isinstance(ground, bool):
            return Rejection.CONSTRAINTS if ground else Rejection.LABELS
        second = ground or second
    if first.variable_names or second.variable_names:
        unified = _unified(first, second, overlap, budget)
        if unified is None:
            return Rejection.LABELS
        first, second = unified

    if first.constraints and not leaving_pieces(first).isdisjoint(overlap.values()):
        return Rejection.DISCARDED

    vertices = list(first.vertices)
    incident = list(first.incident)
    place = []
    deleted = []
    for vertex, pair in enumerate(second.vertices):
        if vertex in overlap:
            image = overlap[vertex]
            incident[image] = incident[image].copy()
            if pair[LEFT] != pair[RIGHT]:
                vertices[image] = (vertices[image][LEFT], pair[RIGHT])
                if pair[RIGHT] is None:
                    deleted.append(image)
            place.append(image)
        else:
            place.append(len(vertices))
            vertices.append(pair)
            incident.append({})

    kept = _kept_constraints(first, second, place) if first.constraints else ()
    for source, target, pair in second.edges:
        source = place[source]
        target = place[target]
        needed, final = pair
        known = incident[source].get(target)
        if known is None:
            if needed is not None and (
                vertices[source][LEFT] is None or vertices[target][LEFT] is None
            ):
                return Rejection.UNKNOWN_EDGE
        else:
            initial, present = known
            if needed != present:
                if needed is None:
                    return Rejection.PARALLEL_EDGE
                return Rejection.DELETED_EDGE if present is None else Rejection.LABELS
            if needed == final:
                continue
            if initial is None and final is None:
                del incident[source][target], incident[target][source]
                if exact and None not in (vertices[source][LEFT], vertices[target][LEFT]):
                    kept += (no_edge(source, target),)
                continue
            pair = (initial, final)
        incident[source][target] = incident[target][source] = pair
    for image in deleted:
        if any(pair[RIGHT] is not None for pair in incident[image].values()):
            return Rejection.DANGLING_EDGE

    name = first.name + STEP_SEPARATOR + second.name
    composite = Rule(name, tuple(vertices), tuple(incident), kept, second.variable_names)
    if first.stereo or second.stereo or forgets:
        marks = carried(first, second, place, closed and not refine)
        if isinstance(marks, tuple):
            return Rejection.STEREO
        composite = composite.marked(marks)
        if not closed:
            composite = composite.marked([*marks, *forgotten(first, second, place, composite)])
    if closed and not changed_vertices(first):
        composite.derived.touched = place
    if not kept and not second.constraints:
        return [compact(composite) if deleted or second.variable_names else composite]
    step = first if closed else _first_step(first, second, place)
    transition = Transition(step, composite, closed)
    pending = [moved(constraint, place) for constraint in second.constraints]
    return restate(pending, transition, budget) or Rejection.CONSTRAINTS


def _kept_constraints(first: Rule, second: Rule, place: list[int]) -> tuple[Constraint, ...]:
    """FIRST's constraints. Nothing that SECOND needs may be part of what FIRST discards."""
    needed = {place[v] for v, (label, _) in enumerate(second.vertices) if label not in (None, "H")}
    return tuple(
        [
            Leaving(c.lost, tuple(sorted(needed.union(c.kept)))) if isinstance(c, Leaving) else c
            for c in first.constraints
        ]
    )


def _unified(
    first: Rule, second: Rule, overlap: Overlap, budget: Budget
) -> tuple[Rule, Rule] | None:
    """Both rules under the most general unifier of what the overlap identifies."""
    budget.spend(len(first.vertices) + len(second.vertices))
    if first.variable_names:
        second = shift_variables(second, first.variable_names)
    bindings: Bindings = {}
    for vertex, image in overlap.items():
        if not unify(first.label(image, RIGHT), second.label(vertex, LEFT), bindings):
            return None
    for source, target, (needed, _) in second.edges:
        if needed is not None and source in overlap and target in overlap:
            present = first.incident[overlap[source]].get(overlap[target], ABSENT)[RIGHT]
            if present is not None and present != needed and not unify(present, needed, bindings):
                return None
    if not bindings:
        return first, second

    def instantiated(rule: Rule) -> Rule:
        return substitute(
            rule, lambda label: resolve(label, bindings, budget), second.variable_names
        )

    return instantiated(first) if first.variable_names else first, instantiated(second)


def _first_step(first: Rule, second: Rule, place: list[int]) -> Rule:
    """FIRST, with all that SECOND needs beyond it as context. SECOND's constraints speak of the
    right side of this rule, and its left side is the composite's."""
    vertices = list(first.vertices)
    incident = list(first.incident)
    for vertex, image in enumerate(place):
        if image == len(vertices):
            needed = second.vertices[vertex][LEFT]
            vertices.append((needed, needed))
            incident.append({})
    for source, target, (needed, _) in second.edges:
        source, target = place[source], place[target]
        if needed is not None and target not in incident[source]:
            incident[source] = {**incident[source], target: (needed, needed)}
            incident[target] = {**incident[target], source: (needed, needed)}
    return Rule(second.name, tuple(vertices), tuple(incident))


def positions(first: Rule, second: Rule, overlap: Overlap) -> tuple[dict[int, int], dict[int, int]]:
    """Where the vertices of FIRST, and those of SECOND, are in their composite."""
    vanished = {
        image
        for vertex, image in overlap.items()
        if first.vertices[image][LEFT] is None and second.vertices[vertex][RIGHT] is None
    }
    kept = [vertex for vertex in range(len(first.vertices)) if vertex not in vanished]
    of_first = {vertex: position for position, vertex in enumerate(kept)}
    outside = [vertex for vertex in range(len(second.vertices)) if vertex not in overlap]
    of_second = {vertex: len(kept) + index for index, vertex in enumerate(outside)}
    of_second.update((v, of_first[image]) for v, image in overlap.items() if image in of_first)
    return of_first, of_second
