"""Leaving groups: a lost atom is cut off, and takes along whatever hangs on it."""

from collections.abc import Callable, Collection, Iterable

from rulecomp.core.constraints import Constraint, Leaving
from rulecomp.core.rule import ABSENT, LEFT, RIGHT, Rule, compact


def leaving_pieces(rule: Rule, lost: Iterable[int] | None = None) -> set[int]:
    """The vertices that the right side shows joined to lost ones."""
    if lost is None:
        lost = [v for c in rule.constraints if isinstance(c, Leaving) for v in c.lost]
    reached = list(lost)
    found = set(reached)
    for vertex in reached:
        for other, pair in rule.incident[vertex].items():
            if pair[RIGHT] is not None and other not in found:
                found.add(other)
                reached.append(other)
    return found


def after_leaving(rule: Rule, is_closed: Callable[[int], bool]) -> Rule | None:
    """The rule without the pieces that it shows whole, or None if a ring holds one back."""
    gone: set[int] = set()
    constraints: list[Constraint] = []
    for constraint in rule.constraints:
        if isinstance(constraint, Leaving):
            lost = [
                vertex for vertex in constraint.lost if rule.vertices[vertex][RIGHT] is not None
            ]
            piece = leaving_pieces(rule, lost)
            if not piece.isdisjoint(constraint.kept):
                return None
            if all(map(is_closed, piece)):
                gone |= piece
                continue
        constraints.append(constraint)
    return _without(rule.constrained(constraints), gone)


def as_shown(rule: Rule) -> Rule:
    """The rule for a reader's eye, in which lost atoms are simply deleted."""
    others = [c for c in rule.constraints if not isinstance(c, Leaving)]
    if len(others) == len(rule.constraints):
        return rule
    return compact(_without(rule.constrained(others), leaving_pieces(rule)))


def _without(rule: Rule, gone: Collection[int]) -> Rule:
    vertices, incident = list(rule.vertices), list(rule.incident)
    for vertex in gone:
        vertices[vertex] = (vertices[vertex][LEFT], None)
        incident[vertex] = {
            other: cut
            for other, pair in incident[vertex].items()
            if (cut := (pair[LEFT], None)) != ABSENT
        }

    def present(own: tuple[int, ...]) -> tuple[int, ...]:
        return tuple([vertex for vertex in own if vertices[vertex][RIGHT] is not None])

    constraints = tuple(
        Leaving(present(c.lost), present(c.kept)) if isinstance(c, Leaving) else c
        for c in rule.constraints
    )
    marks = tuple([m for m in rule.stereo if m.side == LEFT or m.centre[0] not in gone])
    graph = tuple(vertices), tuple(incident)
    return Rule(rule.name, *graph, constraints, rule.variable_names, rule.file_ids, marks)
