"""Rules with open atoms, and what has to be assumed to run one backwards."""

from itertools import product

from rulecomp.core.atoms import AROMATIC
from rulecomp.core.conditions.leaving import as_shown, leaving_pieces
from rulecomp.core.conditions.simplifying import simplify
from rulecomp.core.conditions.staging import atom_queries
from rulecomp.core.constraints import Constraint, Leaving, Query
from rulecomp.core.expressions import TRUE, Expression, all_of, allowed_values, among, leaves
from rulecomp.core.labels import (
    CHARGE,
    ELEMENT,
    Label,
    field,
    is_open_atom,
    map_variables,
    variables_in,
)
from rulecomp.core.limits import Budget
from rulecomp.core.queries import Shown, completions, label_facts
from rulecomp.core.rule import LEFT, RIGHT, Edge, Rule, build_rule, per_rule, substitute
from rulecomp.errors import InexactError, warn


@per_rule
def is_template(rule: Rule) -> bool:
    """Whether a rule has what only SMARTS gives rise to."""
    return bool(rule.variable_names) and (
        any(is_open_atom(label) for pair in rule.vertices for label in pair)
        or any(isinstance(constraint, Query | Leaving) for constraint in rule.constraints)
    )


@per_rule
def _breaks_part_of_a_ring(rule: Rule) -> bool:
    """Whether an atom loses one aromatic bond, and so is left with another."""
    return is_template(rule) and any(
        None not in pair and sum([(a == AROMATIC) - (b == AROMATIC) for a, b in own.values()]) == 1
        for pair, own in zip(rule.vertices, rule.incident, strict=True)
    )


def note_unsettled_rings(first: Rule, exact: bool) -> None:
    """What becomes of the rest of such a ring shows only in a molecule, and SECOND may need it."""
    if _breaks_part_of_a_ring(first):
        message = (
            f"'{first.name}' ends the aromaticity of a ring that it shows in part, and a later "
            "step cannot see the single and double bonds that the rest of it then has"
        )
        if exact:
            raise InexactError(f"{message}; without --exact this is a warning")
        warn(f"{message}; apply the steps one after the other where that matters")


def with_label(expression: Expression, label: Label) -> Expression:
    facts = label_facts(label)
    return all_of(
        [expression, *(among(k, [facts[k]]) for k in ("element", "charge") if k in facts)]
    )


def shown_at(rule: Rule, vertex: int, side: int) -> Shown:
    neighbours = rule.neighbours(vertex, side)
    bonds = sorted([bond for bond in neighbours.values() if isinstance(bond, str)])
    elements = [field(rule.label(other, side), ELEMENT) for other in neighbours]
    unknown = sum([not isinstance(element, str) for element in elements])
    return Shown(tuple(bonds), len(neighbours) - len(bonds), elements.count("H"), unknown)


def reversible(rule: Rule, exact: bool, budget: Budget) -> list[Rule]:
    """The cases of a template in which its products tell all of its educts."""
    if any(isinstance(constraint, Leaving) for constraint in rule.constraints):
        message = (
            f"'{rule.name}' discards a leaving group of any size, which no inverse can restore"
        )
        if exact:
            raise InexactError(f"{message}; without --exact it restores the smallest one")
        warn(f"{message}; the inverse makes the smallest one")
        rule = with_smallest_groups(rule)
    lasting = {v for pair in rule.vertices for v in variables_in(pair[RIGHT])}
    asked = atom_queries(rule.constraints)
    choices: dict[int, tuple[str, ...]] = {}
    for vertex, (label, _) in enumerate(rule.vertices):
        for position, variable in enumerate(label if isinstance(label, tuple) else ()):
            if is_open_atom(label) and isinstance(variable, int) and variable not in lasting:
                kind = {ELEMENT: "element", CHARGE: "charge"}.get(position, "")
                values = allowed_values(asked.get(vertex, TRUE), kind) if kind else None
                if values or position != ELEMENT:
                    choices[variable] = tuple(map(str, values or (0,)))
    cases = []
    for values in product(*choices.values()):
        budget.spend(len(rule.vertices))
        case = simplify(with_values(rule, dict(zip(choices, values, strict=True))), budget)
        cases += [case] if case else []
    return cases


def with_values(rule: Rule, values: dict[int, str]) -> Rule:
    return substitute(
        rule, lambda label: map_variables(label, lambda v: values.get(v, v)), rule.variable_names
    )


def with_smallest_groups(rule: Rule) -> Rule:
    asked = atom_queries(rule.constraints)
    vertices = list(rule.vertices)
    edges: list[Edge] = list(rule.edges)
    constraints: list[Constraint] = list(rule.constraints)
    for vertex in sorted(leaving_pieces(rule)):
        if (label := vertices[vertex][LEFT]) is None:
            continue
        expression = asked.get(vertex, TRUE)
        ways = completions(with_label(expression, label), shown_at(rule, vertex, LEFT))
        smallest = next((way for way in ways if not way.unseen), None)
        if smallest and not any(one[0] == "element" for one in leaves(expression)):
            constraints.append(Query((vertex,), among("element", [smallest.element])))
        for _ in range(smallest.hydrogens if smallest else 0):
            edges.append((vertex, len(vertices), ("-", "-")))
            vertices.append(("H", "H"))
    return as_shown(
        build_rule(rule.name, vertices, edges, constraints, rule.variable_names, (), rule.stereo)
    )
