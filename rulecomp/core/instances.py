"""A rule where it lies wholly in whole molecules: its variables bound, its constraints decided.

Nothing is left open there, so no case has to be split. The same few labels recur, and the
instance for each combination of them is kept.
"""

from collections.abc import Hashable

from rulecomp.core.conditions import fits, whole_graph
from rulecomp.core.constraints import (
    Adjacency,
    Constraint,
    LabelChoice,
    NoEdge,
    Query,
    variables_of,
)
from rulecomp.core.expressions import verdict
from rulecomp.core.labels import Bindings, Label, is_ground, is_instance, resolve, unify
from rulecomp.core.limits import Budget
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import ABSENT, LEFT, RIGHT, Rule, compact, per_rule, substitute
from rulecomp.core.sites import sites_of

_MOST_REMEMBERED = 256


class Instances:
    def __init__(self, rule: Rule) -> None:
        self.size = len(rule.on_side(LEFT))
        self.vertices = [v for v in rule.on_side(LEFT) if not is_ground(rule.vertices[v][LEFT])]
        self.edges = [(a, b) for a, b, (label, _) in rule.edges if not is_ground(label)]
        # The rule and the constraints to decide, or else whether the labels unify at all.
        self.known: dict[Hashable, tuple[Rule, list[Constraint]] | bool] = {}


_INSTANCES = per_rule(Instances)


def covers(rule: Rule, overlap: Overlap) -> bool:
    return len(overlap) == _INSTANCES(rule).size


def instance(host: Rule, rule: Rule, overlap: Overlap, budget: Budget) -> Rule | bool | None:
    """The rule with what is still to carry. Else False for labels that do not unify, True for a
    constraint that fails, and None for an overlap that lacks an edge."""
    instances = _INSTANCES(rule)
    labels = [host.vertices[overlap[vertex]][RIGHT] for vertex in instances.vertices]
    labels += [host.incident[overlap[a]].get(overlap[b], ABSENT)[RIGHT] for a, b in instances.edges]
    if None in labels:
        return None
    found = instances.known.get(key := tuple(labels))
    if found is None:
        if len(instances.known) > _MOST_REMEMBERED:
            instances.known.clear()
        found = instances.known[key] = _bound(rule, instances, labels, budget)
    if isinstance(found, bool):
        return found
    ground, local = found
    for constraint in local:
        if not _holds(constraint, host, overlap, budget):
            return True
    return ground


def _bound(
    rule: Rule, instances: Instances, labels: "list[Label | None]", budget: Budget
) -> tuple[Rule, list[Constraint]] | bool:
    own = [rule.vertices[vertex][LEFT] for vertex in instances.vertices]
    own += [rule.incident[a][b][LEFT] for a, b in instances.edges]
    bindings: Bindings = {}
    for present, needed in zip(labels, own, strict=True):
        if present is None or needed is None or not unify(present, needed, bindings):
            return False
    ground = substitute(rule, lambda label: resolve(label, bindings, budget), rule.variable_names)
    local: list[Constraint] = []
    later: list[Constraint] = []
    for constraint in ground.constraints:
        if isinstance(constraint, LabelChoice):
            holds = fits(constraint.subject, constraint.patterns, (), budget)
            if holds is None:
                later.append(constraint)
            elif holds != constraint.allowed:
                return True
        elif isinstance(constraint, Query | NoEdge) or (
            isinstance(constraint, Adjacency) and not list(variables_of(constraint))
        ):
            local.append(constraint)
        else:
            later.append(constraint)
    return compact(ground.constrained(later)), local


def _holds(constraint: Constraint, host: Rule, overlap: Overlap, budget: Budget) -> bool:
    if isinstance(constraint, Query):
        at, expression, _ = constraint
        site = sites_of(host)[overlap[at[0]]]
        holds = verdict(expression, site.facts) if site and len(at) == 1 else None
        if holds is None:
            holds = whole_graph(host).holds(expression, tuple([overlap[v] for v in at]), budget)
        return bool(holds)
    if isinstance(constraint, NoEdge):
        neighbours = host.incident[overlap[constraint.source]]
        return neighbours.get(overlap[constraint.target], ABSENT)[RIGHT] is None
    assert isinstance(constraint, Adjacency)
    vertex, bound, atoms, bonds, _ = constraint
    count = 0
    for other, bond in host.neighbours(overlap[vertex], RIGHT).items():
        count += _is_among(bond, bonds) and _is_among(host.label(other, RIGHT), atoms)
    return bound.holds(count)


def _is_among(label: Label, patterns: tuple[Label, ...]) -> bool:
    return (
        not patterns
        or label in patterns
        or any(is_instance(label, p) for p in patterns if not isinstance(p, str))
    )
