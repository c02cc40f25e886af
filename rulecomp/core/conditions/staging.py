"""Queries through a step: restated on its left side where that is easy, and else staged.

A staged condition remembers how the host differs between the steps. It is decided on that state
once the rule meets molecules, which keeps any condition exact without a split into cases.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from rulecomp.core.conditions.distances import distance_range
from rulecomp.core.constraints import Constraint, PathLength, Query, Staged, restaged
from rulecomp.core.expressions import (
    COUNT_KINDS,
    FALSE,
    LABEL_KINDS,
    RECURSIVE,
    TRUE,
    Expression,
    all_of,
    among,
    aromatic,
    members,
    rewritten,
)
from rulecomp.core.labels import CHARGE, ELEMENT, ISOTOPE, Label, field
from rulecomp.core.limits import Budget
from rulecomp.core.queries import Graph
from rulecomp.core.rule import LEFT, RIGHT, Rule, per_rule

Closed = Callable[[int], bool] | None  # None stands for every vertex
_FIELDS = {"element": ELEMENT, "charge": CHARGE, "isotope": ISOTOPE}


def side_graph(
    rule: Rule, side: int, is_closed: Closed, given: dict[int, Expression] | None = None
) -> Graph:
    labels = {v: label for v, pair in enumerate(rule.vertices) if (label := pair[side]) is not None}
    return Graph(labels, {v: rule.neighbours(v, side) for v in labels}, is_closed, given)


@per_rule
def whole_graph(rule: Rule) -> Graph:
    """The right side of a rule, where that is whole molecules."""
    return side_graph(rule, RIGHT, None)


def atom_queries(constraints: Iterable[Constraint]) -> dict[int, Expression]:
    asked: dict[int, Expression] = {}
    for constraint in constraints:
        if isinstance(constraint, Query) and len(constraint.at) == 1:
            [vertex], expression, _ = constraint
            asked[vertex] = all_of([asked[vertex], expression]) if vertex in asked else expression
    return asked


def at_stage(graph: Graph, stage: Staged) -> Graph:
    labels, bonds = dict(graph.labels), dict(graph.bonds)
    for vertex, label in stage.labels:
        bonds.setdefault(vertex, {})
        if label is not None:
            labels[vertex] = label
        else:
            labels.pop(vertex, None)
    for source, target, label in stage.edges:
        for one, other in ((source, target), (target, source)):
            own = {w: bond for w, bond in bonds[one].items() if w != other}
            bonds[one] = own if label is None else {**own, other: label}
    relabelled = {vertex for vertex, _ in stage.labels}
    given = {v: asked for v, asked in graph.given.items() if v not in relabelled}
    is_closed = graph.is_closed
    return Graph(labels, bonds, None if graph.is_whole else lambda v: v < 0 or is_closed(v), given)


def undecided(
    conditions: Iterable[Query | PathLength], graph: Graph, budget: Budget
) -> list[Query | PathLength] | None:
    """What the graph leaves open of some conditions, or None if one of them fails."""
    left: list[Query | PathLength] = []
    for condition in conditions:
        if isinstance(condition, Query):
            residue = graph.residue(condition.expression, condition.at, budget)
            holds = True if residue == TRUE else False if residue == FALSE else None
            condition = Query(condition.at, residue)
        else:
            holds = condition.bound.decide(*distance_range(graph, *condition[:2]))
        if holds is False:
            return None
        if holds is None:
            left.append(condition)
    return left


def settled_stage(stage: Staged, left: Graph, budget: Budget) -> list[Constraint] | None:
    """What is left of a staged condition on a rule with this left side, or None if it fails."""
    conditions = undecided(stage.conditions, at_stage(left, stage), budget)
    if not conditions:
        return None if conditions is None else []
    labels = tuple([(v, label) for v, label in stage.labels if left.labels.get(v) != label])
    edges = tuple([(a, b, e) for a, b, e in stage.edges if left.bonds.get(a, {}).get(b) != e])
    if labels or edges:
        return [Staged(labels, edges, tuple(sorted(set(conditions), key=repr)))]
    return [*conditions]


class _MustBeStaged(Exception):
    pass


class Stager:
    """``step`` leads from the left side of a result to the graph that conditions speak of."""

    def __init__(
        self, step: Rule, is_closed: Closed, known: Sequence[Constraint], budget: Budget
    ) -> None:
        self.step = step
        self.budget = budget
        self._is_closed = is_closed
        self._given = atom_queries(known)

    @cached_property
    def before(self) -> Graph:
        return side_graph(self.step, LEFT, self._is_closed, self._given)

    @cached_property
    def after(self) -> Graph:
        if self._is_closed is None:
            return whole_graph(self.step)
        pairs = self.step.vertices
        given = {v: asked for v, asked in self._given.items() if pairs[v][LEFT] == pairs[v][RIGHT]}
        return side_graph(self.step, RIGHT, self._is_closed, given)

    def restated(self, pending: Iterable[Query | PathLength | Staged]) -> list[Constraint] | None:
        """The conditions as constraints on the left side, or None if one cannot hold."""
        result: list[Constraint] = []
        waiting: list[Query | PathLength] = []
        for constraint in pending:
            if isinstance(constraint, Staged):
                graph = at_stage(self.after, constraint)
                conditions = undecided(constraint.conditions, graph, self.budget)
                if conditions:
                    result.append(self._from_the_left(constraint, conditions))
            else:
                conditions = undecided([constraint], self.after, self.budget)
                for condition in conditions or ():
                    if isinstance(condition, PathLength):
                        waiting.append(condition)
                        continue
                    for part in members(condition.expression):
                        try:
                            result.append(Query(condition.at, self._shifted(part, condition.at)))
                        except _MustBeStaged:
                            waiting.append(Query(condition.at, part))
            if conditions is None:
                return None
        if waiting:
            result.append(self._from_the_left(Staged((), (), ()), waiting))
        return result

    def _from_the_left(self, later: Staged, conditions: list[Query | PathLength]) -> Staged:
        """A stage that is told as changes to the step's right side, told from its left."""
        step = self.step
        labels = {v: right for v, (left, right) in enumerate(step.vertices) if left != right}
        edges = {(a, b): right for a, b, (left, right) in step.edges if left != right}
        labels.update(later.labels)
        edges.update(((a, b), label) for a, b, label in later.edges)
        passing = [v for v in labels if v < 0 or step.vertices[v][LEFT] is None]
        gone = {vertex for vertex in passing if labels[vertex] is None}
        place = {v: -1 - i for i, v in enumerate(v for v in passing if v not in gone)}
        stage = Staged(
            tuple([item for item in labels.items() if item[0] not in gone]),
            tuple([(*ends, label) for ends, label in edges.items() if gone.isdisjoint(ends)]),
            tuple(conditions),
        )
        return restaged(stage, lambda vertex: place.get(vertex, vertex))

    def _shifted(self, expression: Expression, at: tuple[int, ...]) -> Expression:
        pairs = [self.step.vertices[vertex] for vertex in at]
        if any(pair[LEFT] is None for pair in pairs):
            raise _MustBeStaged
        before, after = self.step.incident[at[0]][at[1]] if at[1:] else pairs[0]
        if before is None or after is None:
            raise _MustBeStaged

        def shifted(one: Expression) -> Expression:
            kind, wanted, values = one
            if kind in COUNT_KINDS:
                gain = self._gain(kind, at[0], before, after)
                return among(kind, [value - gain for value in values], wanted)
            if kind in (*LABEL_KINDS, "bond"):
                same = before == after or (
                    kind in _FIELDS
                    and field(before, _FIELDS[kind]) is not None
                    and field(before, _FIELDS[kind]) == field(after, _FIELDS[kind])
                )
            else:
                same = kind not in (RECURSIVE, "^", "Z") and self._keeps_rings
            if not same:
                raise _MustBeStaged
            return one

        return rewritten(expression, shifted)

    @cached_property
    def _keeps_rings(self) -> bool:
        return not any(
            (a, b) in graph.possible_ring_bonds
            for a, b, pair in self.step.edges
            if None in pair
            for graph in (self.before, self.after)
        )

    @cached_property
    def _transmutes(self) -> bool:
        """Whether an atom changes its element, which a neighbour that is not shown would count."""
        return any(
            left is not None and right is not None and left != right
            and (field(left, ELEMENT) is None or field(left, ELEMENT) != field(right, ELEMENT))
            for left, right in self.step.vertices
        )  # fmt: skip

    def _gain(self, kind: str, vertex: int, before: Label, after: Label) -> int:
        if kind not in ("X", "a", "v") and self._transmutes:
            raise _MustBeStaged
        gain = 0
        for other, pair in self.step.incident[vertex].items():
            left, right = self.step.vertices[other]
            if pair[LEFT] == pair[RIGHT] and (left == right or kind in ("X", "a", "v")):
                continue
            for sign, graph, bond in ((-1, self.before, pair[LEFT]), (1, self.after, pair[RIGHT])):
                least, most = (
                    (0, 0) if bond is None else graph.weight(kind, vertex, other, self.budget)
                )
                if least != most or (kind == "v" and bond == ":"):
                    raise _MustBeStaged
                gain += sign * int(least)
        # An aromatic atom's valence includes a double bond that no edge shows.
        may_be_aromatic = aromatic(self._given.get(vertex, TRUE)) is not False
        if kind == "v" and may_be_aromatic and (gain or before != after):
            raise _MustBeStaged
        return gain
