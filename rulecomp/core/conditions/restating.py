"""Restating constraints on a rule's right side as constraints on its left side.

Composition needs this for SECOND's constraints, which speak of the host after FIRST. Inversion
needs it because the old left side becomes the right one. Where the answer depends on something
that the rule leaves open, the rule splits into cases that together cover every host once.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulecomp.core.conditions.distances import distance_range, keeps_distances
from rulecomp.core.conditions.label_logic import fits
from rulecomp.core.conditions.leaving import after_leaving
from rulecomp.core.conditions.simplifying import simplify
from rulecomp.core.conditions.staging import Stager
from rulecomp.core.constraints import (
    Adjacency,
    Bound,
    Constraint,
    LabelChoice,
    Leaving,
    NoEdge,
    PathLength,
    Patterns,
    Query,
    Staged,
    no_edge,
)
from rulecomp.core.labels import Label
from rulecomp.core.limits import Budget
from rulecomp.core.rule import ABSENT, LEFT, RIGHT, Rule

_CASE_COST = 10


class Transition(NamedTuple):
    """``step`` leads from the left side of ``result`` to the graph that constraints speak of."""

    step: Rule
    result: Rule
    closed: bool = False

    def is_closed(self, vertex: int) -> bool:
        """Whether the step shows all the vertex's edges: it is created, or is to be deleted."""
        return self.closed or None in self.result.vertices[vertex]


class Case(NamedTuple):
    """Assumptions about the host: constraints, and further edges that have a variable label."""

    constraints: tuple[Constraint, ...]
    bonds: tuple[tuple[int, int, int], ...] = ()

    def assuming(self, constraint: Constraint) -> "Case":
        return Case((*self.constraints, constraint), self.bonds)


def restate(pending: Sequence[Constraint], transition: Transition, budget: Budget) -> list[Rule]:
    """The result rule with the pending constraints added, in as many cases as that takes."""
    result = transition.result
    is_closed = None if transition.closed else transition.is_closed
    stager = Stager(transition.step, is_closed, result.constraints, budget)
    restater = _Restater(transition, stager, budget)
    queries = stager.restated(c for c in pending if isinstance(c, Query | Staged))
    if queries is None:
        return []
    direct = tuple(c for c in pending if isinstance(c, LabelChoice | Leaving))
    cases = [Case((*result.constraints, *direct, *queries))]
    for constraint in pending:
        if isinstance(constraint, Adjacency):
            cases = [new for case in cases for new in restater.adjacency(constraint, case)]
        elif isinstance(constraint, NoEdge):
            cases = [new for case in cases for new in restater.absent_edge(constraint, case)]
        elif isinstance(constraint, PathLength):
            cases = [new for case in cases for new in restater.path_length(constraint, case)]
    rules = []
    for case in cases:
        budget.spend(len(result.vertices) + _CASE_COST * len(case.constraints))
        rule: Rule | None = _under(case, result)
        if rule and any(isinstance(constraint, Leaving) for constraint in case.constraints):
            rule = after_leaving(rule, transition.is_closed)
        if rule and (rule := simplify(rule, budget)):
            rules.append(rule)
    return rules


def _under(case: Case, rule: Rule) -> Rule:
    incident = list(rule.incident)
    for source, target, variable in case.bonds:
        incident[source] = {**incident[source], target: (variable, variable)}
        incident[target] = {**incident[target], source: (variable, variable)}
    names = rule.variable_names + ("",) * len(case.bonds)
    return Rule(
        rule.name,
        rule.vertices,
        tuple(incident),
        case.constraints,
        names,
        rule.file_ids,
        rule.stereo,
    )


class _Restater:
    def __init__(self, transition: Transition, stager: Stager, budget: Budget) -> None:
        self.step = transition.step
        self.result = transition.result
        self.is_closed = transition.is_closed
        self.budget = budget
        self.stager = stager

    def absent_edge(self, constraint: NoEdge, case: Case) -> Iterator[Case]:
        source, target, _ = constraint
        before, after = self.step.incident[source].get(target, ABSENT)
        if after is None:
            known = before is not None or self.is_closed(source) or self.is_closed(target)
            yield case if known else case.assuming(constraint)

    def path_length(self, constraint: PathLength, case: Case) -> Iterator[Case]:
        source, target, bound, _ = constraint
        least, most = distance_range(
            self.stager.after, source, target, target in self.step.incident[source]
        )
        verdict = bound.decide(least, most)
        if verdict is not None:
            if verdict:
                yield case
            return
        both_kept = None not in (self.step.vertices[source][LEFT], self.step.vertices[target][LEFT])
        asks_only_for_an_edge = bound.decide(2, most) is not None
        if both_kept and (asks_only_for_an_edge or keeps_distances(self.step)):
            if asks_only_for_an_edge:
                relation = ">=" if bound.holds(2) else "="
                constraint = constraint._replace(bound=Bound.of(relation, 1 + bound.holds(2)))
            yield case.assuming(constraint)
        else:
            staged = self.stager.restated([constraint])
            if staged is not None:
                yield Case((*case.constraints, *staged), case.bonds)

    def adjacency(self, constraint: Adjacency, case: Case) -> Iterator[Case]:
        vertex, bound = constraint.vertex, constraint.bound
        if self.is_closed(vertex):
            edges = self._edges_at(vertex, RIGHT, case)
            for counted, count in self._count(constraint, edges, case):
                if bound.holds(count):
                    yield counted
            return
        for settled in self._settle_unknown_bonds(constraint, case):
            gained = self._edges_at(vertex, RIGHT, settled)
            lost = []
            for edge in self._edges_at(vertex, LEFT, settled):
                if edge in gained:
                    gained.remove(edge)
                else:
                    lost.append(edge)
            for halfway, gain in self._count(constraint, gained, settled):
                for counted, loss in self._count(constraint, lost, halfway):
                    shifted = Bound.of(bound.relation, bound.value - gain + loss)
                    yield counted.assuming(constraint._replace(bound=shifted))

    def _edges_at(self, vertex: int, side: int, case: Case) -> list[tuple[Label, Label]]:
        edges = self.step.neighbours(vertex, side)
        for source, target, variable in case.bonds:
            if vertex in (source, target):
                edges[source + target - vertex] = variable
        return [(edge, self.step.label(other, side)) for other, edge in edges.items()]

    def _count(
        self, constraint: Adjacency, edges: list[tuple[Label, Label]], case: Case
    ) -> list[tuple[Case, int]]:
        """How many of the edges the constraint counts, in each case that makes a difference."""
        tallies = [(case, 0)]
        for edge, neighbour in edges:
            longer = []
            for before, count in tallies:
                if self._verdict(edge, constraint.edge_labels, before) is False:
                    longer.append((before, count))
                    continue
                for split, right_atom in self._ask(neighbour, constraint.neighbour_labels, before):
                    if right_atom:
                        answers = self._ask(edge, constraint.edge_labels, split)
                        longer += [(final, count + right_bond) for final, right_bond in answers]
                    else:
                        longer.append((split, count))
            tallies = longer
        return tallies

    def _verdict(self, label: Label, patterns: Patterns, case: Case) -> bool | None:
        if not patterns or label in patterns:
            return True
        known = [c for c in case.constraints if isinstance(c, LabelChoice)]
        return fits(label, patterns, known, self.budget)

    def _ask(self, label: Label, patterns: Patterns, case: Case) -> list[tuple[Case, bool]]:
        verdict = self._verdict(label, patterns, case)
        if verdict is not None:
            return [(case, verdict)]
        self.budget.spend(_CASE_COST * (1 + len(case.constraints)))
        return [(case.assuming(LabelChoice(label, patterns, fit)), fit) for fit in (True, False)]

    def _settle_unknown_bonds(self, constraint: Adjacency, case: Case) -> list[Case]:
        """A relabelled atom may be a neighbour by a bond that no rule mentions. Where the new
        label changes the count, split on whether that bond is there."""
        vertex, patterns = constraint.vertex, constraint.neighbour_labels
        cases = [case]
        for other, (old, new) in enumerate(self.step.vertices if patterns else ()):
            if old == new or old is None or new is None or not self._may_bond(vertex, other, case):
                continue
            outcomes = [
                (final, counted_before != counted_after)
                for start in cases
                for halfway, counted_before in self._ask(old, patterns, start)
                for final, counted_after in self._ask(new, patterns, halfway)
            ]
            cases = []
            for outcome, matters in outcomes:
                self.budget.spend(_CASE_COST)
                if matters:
                    variable = len(self.result.variable_names) + len(outcome.bonds)
                    bonds = (*outcome.bonds, (vertex, other, variable))
                    cases.append(outcome.assuming(no_edge(vertex, other)))
                    cases.append(Case(outcome.constraints, bonds))
                else:
                    cases.append(outcome)
        return cases

    def _has_all_its_edges(self, vertex: int, case: Case) -> bool:
        shown = len(self.result.neighbours(vertex, LEFT))
        bounds = (Bound("=", shown), Bound("<=", shown))
        return any(Adjacency(vertex, bound, (), ()) in case.constraints for bound in bounds)

    def _may_bond(self, vertex: int, other: int, case: Case) -> bool:
        return not (
            other == vertex
            or self.is_closed(other)
            or self._has_all_its_edges(other, case)
            or other in self.step.incident[vertex]
            or other in self.result.incident[vertex]
            or no_edge(vertex, other) in case.constraints
            or any({source, target} == {vertex, other} for source, target, _ in case.bonds)
        )
