"""The plainest instance of a template: the one that a chemist has in mind when reading it."""

from rulecomp.chemistry.valence import overbonded
from rulecomp.core.conditions import (
    atom_queries,
    is_template,
    simplify,
    with_smallest_groups,
    with_values,
)
from rulecomp.core.expressions import TRUE, allowed_values, verdict
from rulecomp.core.labels import CHARGE, ISOTOPE, RADICALS, field, is_open_atom
from rulecomp.core.limits import Budget, Limits
from rulecomp.core.rule import Rule, compact

_FIELDS = {CHARGE: "charge", ISOTOPE: "isotope", RADICALS: "radicals"}


def plainest(rule: Rule, limits: Limits) -> Rule | None:
    """The rule with its smallest leaving groups deleted, and with no charge, isotope or radical
    that it does not ask for. None for a case of a template that only ions or radicals can meet."""
    if not is_template(rule):
        return rule
    rule = with_smallest_groups(rule)
    asked = atom_queries(rule.constraints)
    values: dict[int, str] = {}
    for vertex, (label, _) in enumerate(rule.vertices):
        expression = asked.get(vertex, TRUE)
        for position, kind in _FIELDS.items() if label and is_open_atom(label) else ():
            if label and isinstance(variable := field(label, position), int):
                if verdict(expression, {kind: 0}) is not False:
                    values[variable] = "0"
                elif allowed := allowed_values(expression, kind):
                    values[variable] = str(min(allowed, key=abs))
    plain = simplify(with_values(rule, values), Budget(limits, rule.name))
    return None if plain is None or any(overbonded(plain)) else compact(plain)
