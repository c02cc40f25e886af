"""Dropping constraints that always hold, and noticing those that never can."""

from collections.abc import Sequence
from math import inf

from rulecomp.core.conditions.counting import Demand, can_meet, implies
from rulecomp.core.conditions.distances import distance_range
from rulecomp.core.conditions.label_logic import connected_to, fits, may_fit
from rulecomp.core.conditions.staging import atom_queries, settled_stage, side_graph, undecided
from rulecomp.core.constraints import (
    ANY_LABEL,
    Adjacency,
    Constraint,
    LabelChoice,
    Leaving,
    NoEdge,
    PathLength,
    Query,
    Staged,
    variables_of,
)
from rulecomp.core.expressions import PSEUDO_ELEMENT, Expression, all_of, forced
from rulecomp.core.labels import (
    CHARGE,
    ELEMENT,
    ISOTOPE,
    Bindings,
    Label,
    field,
    is_ground,
    resolve,
    unify,
    variables_in,
)
from rulecomp.core.limits import Budget
from rulecomp.core.queries import Graph
from rulecomp.core.rule import LEFT, RIGHT, Rule, compact, graph_variables, substitute


def simplify(rule: Rule, budget: Budget) -> Rule | None:
    """A compact rule with the same effect on every host, or None if it applies to none."""
    settled = _settle_labels(rule, budget)
    if settled is None:
        return None
    rule, choices = settled
    kept = _open_queries(rule, budget)
    if kept is None:
        return None
    if bindings := _forced_fields(kept, rule):
        others = [c for c in rule.constraints if not isinstance(c, Query | Staged)]
        return simplify(_instantiated(rule.constrained([*others, *kept]), bindings, budget), budget)
    demands: dict[int, dict[Adjacency, Demand]] = {}
    for constraint in dict.fromkeys(rule.constraints):
        if isinstance(constraint, LabelChoice | Query | Staged):
            continue
        if isinstance(constraint, Leaving):
            verdict = None
        elif isinstance(constraint, Adjacency):
            demand = _demand(constraint, rule, choices, budget)
            further = 0 if rule.vertices[constraint.vertex][RIGHT] is None else inf
            verdict = constraint.bound.decide(demand.certain, demand.possible + further)
            if verdict is None:
                demands.setdefault(constraint.vertex, {})[constraint] = demand
        else:
            verdict = _verdict_on_pair(constraint, rule)
        if verdict is False:
            return None
        if verdict is None:
            kept.append(constraint)
    for at_vertex in demands.values():
        if len(at_vertex) > 1:
            if not can_meet(tuple(at_vertex.values())):
                return None
            for constraint in list(at_vertex):
                demand = at_vertex.pop(constraint)
                if any(implies(other, demand) for other in at_vertex.values()):
                    kept.remove(constraint)
                else:
                    at_vertex[constraint] = demand
    if not _paths_agree([c for c in kept if isinstance(c, NoEdge | PathLength)]):
        return None
    return compact(rule.constrained(_with_choices(kept, choices, rule)))


def _left_graph(rule: Rule) -> Graph:
    return side_graph(rule, LEFT, lambda vertex: rule.vertices[vertex][RIGHT] is None)


def _open_queries(rule: Rule, budget: Budget) -> list[Constraint] | None:
    """What the left side leaves open of the queries, as one for each atom and bond."""
    pending = [c for c in rule.constraints if isinstance(c, Query | Staged)]
    if not pending:
        return []
    left = _left_graph(rule)
    asked: dict[tuple[int, ...], list[Expression]] = {}
    kept: list[Constraint] = []
    for each in pending:
        found = settled_stage(each, left, budget) if isinstance(each, Staged) else [each]
        if found is None:
            return None
        for constraint in found:
            if isinstance(constraint, Query):
                asked.setdefault(constraint.at, []).append(constraint.expression)
            else:
                kept.append(constraint)
    merged = (Query(at, all_of(parts)) for at, parts in sorted(asked.items()))
    queries = undecided(merged, left, budget)
    return None if queries is None else [*queries, *kept]


def _forced_fields(constraints: list[Constraint], rule: Rule) -> Bindings:
    """A query that leaves one element, charge or isotope becomes part of the label."""
    bindings: Bindings = {}
    for vertex, expression in atom_queries(constraints).items():
        for kind, position in (("element", ELEMENT), ("charge", CHARGE), ("isotope", ISOTOPE)):
            variable = field(rule.label(vertex, LEFT), position)
            if isinstance(variable, int) and (value := forced(expression, kind)) not in (
                None,
                PSEUDO_ELEMENT,
            ):
                bindings[variable] = str(value)
    return bindings


def _settle_labels(rule: Rule, budget: Budget) -> tuple[Rule, list[LabelChoice]] | None:
    """Merge and prune the label constraints. One that leaves a single choice becomes a label."""
    while True:
        choices = _merged([c for c in rule.constraints if isinstance(c, LabelChoice)])
        for choice in list(choices):
            choices.remove(choice)
            verdict = fits(choice.subject, choice.patterns, choices, budget)
            if verdict is None:
                choices.append(choice)
            elif verdict != choice.allowed:
                return None
        single = [
            choice
            for choice in choices
            if choice.allowed
            and len(choice.patterns) == 1
            and all(variable >= 0 for variable in variables_in(choice.patterns[0]))
        ]
        if not single:
            return rule, choices
        bindings: Bindings = {}
        if not all(unify(choice.subject, choice.patterns[0], bindings) for choice in single):
            return None
        others = [c for c in rule.constraints if not isinstance(c, LabelChoice)]
        rule = _instantiated(rule.constrained([*others, *choices]), bindings, budget)


def _instantiated(rule: Rule, bindings: Bindings, budget: Budget) -> Rule:
    return substitute(rule, lambda label: resolve(label, bindings, budget), rule.variable_names)


def _merged(choices: Sequence[LabelChoice]) -> list[LabelChoice]:
    """One list of constants for each subject, without patterns that it can never fit."""
    listed: dict[Label, LabelChoice] = {}
    others = []
    for subject, patterns, allowed, _ in dict.fromkeys(choices):
        patterns = tuple([pattern for pattern in patterns if may_fit(subject, pattern)])
        if not all(map(is_ground, patterns)):
            others.append(LabelChoice(subject, patterns, allowed))
            continue
        if earlier := listed.get(subject):
            new, old = set(patterns), set(earlier.patterns)
            if allowed:
                merged = new & old if earlier.allowed else new - old
            else:
                merged = old - new if earlier.allowed else old | new
            patterns, allowed = tuple(sorted(merged, key=repr)), allowed or earlier.allowed
        listed[subject] = LabelChoice(subject, patterns, allowed)
    return [*listed.values(), *others]


def _with_choices(
    kept: list[Constraint], choices: list[LabelChoice], rule: Rule
) -> list[Constraint]:
    """Add the label constraints that still bear on the rule. The others were satisfiable."""
    if not rule.variable_names:
        return kept
    in_graph = set(graph_variables(rule))
    relevant = set(connected_to(in_graph.union(*map(variables_of, kept)), choices))
    constraints = [*kept, *(choice for choice in choices if choice in relevant)]
    # In GML a variable that only label lists mention is local to them, so name it as a subject.
    subjects = {v for choice in relevant for v in variables_in(choice.subject)}
    unanchored = {v for c in constraints for v in variables_of(c)} - in_graph - subjects
    return constraints + [LabelChoice(v, (ANY_LABEL,)) for v in sorted(unanchored)]


def _demand(
    constraint: Adjacency, rule: Rule, choices: list[LabelChoice], budget: Budget
) -> Demand:
    _, bound, neighbour_labels, edge_labels, _ = constraint
    certain = possible = 0
    for other, edge in rule.neighbours(constraint.vertex, LEFT).items():
        right_bond = not edge_labels or fits(edge, edge_labels, choices, budget)
        if right_bond is not False:
            label = rule.label(other, LEFT)
            right_atom = not neighbour_labels or fits(label, neighbour_labels, choices, budget)
            certain += bool(right_bond and right_atom)
            possible += right_atom is not False
    return Demand(bound, neighbour_labels, edge_labels, certain, possible)


def _verdict_on_pair(constraint: NoEdge | PathLength, rule: Rule) -> bool | None:
    def is_deleted(vertex: int) -> bool:
        return rule.vertices[vertex][RIGHT] is None

    source, target = constraint.source, constraint.target
    if isinstance(constraint, PathLength):
        never_joined = target in rule.incident[source]  # an edge on the right side only is absent
        return constraint.bound.decide(
            *distance_range(_left_graph(rule), source, target, never_joined)
        )
    if target in rule.incident[source]:
        return rule.incident[source][target][LEFT] is None
    return True if source == target or is_deleted(source) or is_deleted(target) else None


def _paths_agree(constraints: list[NoEdge | PathLength]) -> bool:
    """Whether some distance suits all that is asked of each pair of vertices."""
    by_pair: dict[tuple[int, int], list[NoEdge | PathLength]] = {}
    for constraint in constraints:
        by_pair.setdefault((constraint.source, constraint.target), []).append(constraint)
    for group in by_pair.values():
        bounds = [c.bound for c in group if isinstance(c, PathLength)]
        least = 1 if len(bounds) == len(group) else 2
        lengths = {least, *(bound.value + step for bound in bounds for step in (-1, 0, 1))}
        if not any(n >= least and all(bound.holds(n) for bound in bounds) for n in lengths):
            return False
    return True
