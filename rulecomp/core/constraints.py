"""Conditions that a rule puts on the host around a match of its left side."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from rulecomp.core.expressions import Expression
from rulecomp.core.labels import Label, map_variables, variables_in

Relation: TypeAlias = Literal["<=", "=", ">=", "!="]
Patterns: TypeAlias = tuple[Label, ...]
ANY_LABEL = -1


class Bound(NamedTuple):
    """A condition on a count or a length."""

    relation: Relation
    value: int

    @staticmethod
    def of(operator: str, value: int) -> "Bound":
        """One spelling for each condition, so that ``< 2`` and ``<= 1`` are the same."""
        if operator in ("<", "<="):
            value -= operator == "<"
            return Bound("<=" if value else "=", value)
        if operator in (">", ">="):
            return Bound(">=", value + (operator == ">"))
        if operator == "=":
            return Bound("=", value)
        return Bound("!=", value) if value else Bound(">=", 1)

    def holds(self, number: float) -> bool:
        return bool(self.decide(number, number))

    def decide(self, least: float, most: float) -> bool | None:
        """The verdict shared by all numbers from ``least`` to ``most``, if they share one."""
        relation, value = self
        if relation == "<=":
            return True if most <= value else False if least > value else None
        if relation == ">=":
            return True if least >= value else False if most < value else None
        if least == most == value:
            return relation == "="
        return None if least <= value <= most else relation == "!="


class Adjacency(NamedTuple):
    """Counts the host's edges at a vertex, the rule's own included. No patterns means any."""

    vertex: int
    bound: Bound
    neighbour_labels: Patterns
    edge_labels: Patterns
    kind: str = "adjacency"


class LabelChoice(NamedTuple):
    """The subject fits one of the patterns or, if not ``allowed``, none of them."""

    subject: Label
    patterns: Patterns
    allowed: bool = True
    kind: str = "label"


class NoEdge(NamedTuple):
    source: int
    target: int
    kind: str = "no edge"


class PathLength(NamedTuple):
    """Bounds the length of the host's shortest path, which is infinite if there is none."""

    source: int
    target: int
    bound: Bound
    kind: str = "path"


class Query(NamedTuple):
    """What SMARTS asks of an atom or, with two vertices, of the bond between them."""

    at: tuple[int, ...]
    expression: Expression
    kind: str = "query"


class Staged(NamedTuple):
    """Conditions on the host as it is between two steps, which is told as changes to the left side.

    A label of None removes an item. Vertices below zero exist at that stage only.
    """

    labels: tuple[tuple[int, "Label | None"], ...]
    edges: tuple[tuple[int, int, "Label | None"], ...]
    conditions: tuple[Query | PathLength, ...]
    kind: str = "staged"


class Leaving(NamedTuple):
    """Afterwards, whatever is joined to a lost vertex is discarded, and no kept one may be."""

    lost: tuple[int, ...]
    kept: tuple[int, ...]
    kind: str = "leaving"


# The `kind` field keeps constraints of different classes from being equal as tuples.
Constraint: TypeAlias = Adjacency | LabelChoice | NoEdge | PathLength | Query | Staged | Leaving
Place: TypeAlias = Sequence[int] | Mapping[int, int]


def no_edge(one: int, other: int) -> NoEdge:
    return NoEdge(min(one, other), max(one, other))


def pattern_set(patterns: Iterable[Label]) -> Patterns:
    """Patterns in a fixed order, each once, with local variables numbered -1, -2, ..."""
    return tuple(sorted({_number_locals(pattern) for pattern in patterns}, key=repr))


def adjacency_filter(patterns: Iterable[Label]) -> Patterns:
    result = pattern_set(patterns)
    return () if ANY_LABEL in result else result


def _number_locals(pattern: Label) -> Label:
    if isinstance(pattern, str):
        return pattern
    numbers: dict[int, int] = {}
    return map_variables(
        pattern, lambda v: v if v >= 0 else numbers.setdefault(v, -1 - len(numbers))
    )


def vertices_of(constraint: Constraint) -> tuple[int, ...]:
    if isinstance(constraint, Adjacency):
        return (constraint.vertex,)
    if isinstance(constraint, LabelChoice):
        return ()
    if isinstance(constraint, Query):
        return constraint.at
    if isinstance(constraint, Leaving):
        return constraint.lost + constraint.kept
    if isinstance(constraint, Staged):
        named = [v for item in constraint.labels + constraint.edges for v in item[:-1]]
        named += [v for condition in constraint.conditions for v in vertices_of(condition)]
        return tuple({v: None for v in named if isinstance(v, int) and v >= 0})
    return (constraint.source, constraint.target)


def labels_of(constraint: Constraint) -> Patterns:
    if isinstance(constraint, Adjacency):
        return constraint.neighbour_labels + constraint.edge_labels
    if isinstance(constraint, LabelChoice):
        return (constraint.subject, *constraint.patterns)
    if isinstance(constraint, Staged):
        labels = [label for _, label in constraint.labels] + [e[2] for e in constraint.edges]
        return tuple([label for label in labels if label is not None])
    return ()


def variables_of(constraint: Constraint) -> Iterator[int]:
    """The rule's variables that the constraint mentions."""
    for label in labels_of(constraint):
        if not isinstance(label, str):
            yield from (variable for variable in variables_in(label) if variable >= 0)


def moved(constraint: Constraint, place: Place) -> Constraint:
    """The same constraint after the vertices are renumbered."""
    if isinstance(constraint, Adjacency):
        return Adjacency(place[constraint.vertex], *constraint[1:])
    if isinstance(constraint, LabelChoice):
        return constraint
    if isinstance(constraint, Leaving):
        lost, kept = (tuple(sorted([place[v] for v in own])) for own in constraint[:2])
        return Leaving(lost, kept)
    if isinstance(constraint, Staged):
        return restaged(constraint, lambda vertex: vertex if vertex < 0 else place[vertex])
    if isinstance(constraint, NoEdge):
        return no_edge(place[constraint.source], place[constraint.target])
    return _moved_condition(constraint, place.__getitem__)


def _moved_condition(
    condition: Query | PathLength, place: Callable[[int], int]
) -> Query | PathLength:
    if isinstance(condition, Query):
        return Query(tuple(sorted(map(place, condition.at))), condition.expression)
    source, target = sorted((place(condition.source), place(condition.target)))
    return condition._replace(source=source, target=target)


def restaged(stage: Staged, place: Callable[[int], int]) -> Staged:
    """The same stage after all its vertices, those below zero too, are renumbered."""
    edges = [(min(place(a), place(b)), max(place(a), place(b)), e) for a, b, e in stage.edges]
    return Staged(
        tuple(sorted([(place(vertex), label) for vertex, label in stage.labels])),
        tuple(sorted(edges)),
        tuple([_moved_condition(condition, place) for condition in stage.conditions]),
    )


def relabelled(constraint: Constraint, change: Callable[[Label], Label]) -> Constraint:
    """The same constraint after a substitution, which leaves constants alone."""

    def changed(patterns: Patterns) -> Patterns:
        if all(isinstance(pattern, str) for pattern in patterns):
            return patterns
        return pattern_set(map(change, patterns))

    if isinstance(constraint, Adjacency):
        vertex, bound, neighbour_labels, edge_labels, _ = constraint
        return Adjacency(vertex, bound, changed(neighbour_labels), changed(edge_labels))
    if isinstance(constraint, LabelChoice):
        subject, patterns, allowed, _ = constraint
        return LabelChoice(change(subject), changed(patterns), allowed)
    if isinstance(constraint, Staged):
        return Staged(
            tuple([(v, None if x is None else change(x)) for v, x in constraint.labels]),
            tuple([(a, b, None if x is None else change(x)) for a, b, x in constraint.edges]),
            constraint.conditions,
        )
    return constraint
