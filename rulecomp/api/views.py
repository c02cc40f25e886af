"""A rule as people see it: what `core.views` asks for."""

from rulecomp.chemistry.smiles import net_reaction, side_texts
from rulecomp.core.conditions import as_shown
from rulecomp.core.rule import Rule
from rulecomp.errors import plural, shorten
from rulecomp.writers.formats import Style, render
from rulecomp.writers.report import Report, Section

_MOST_VERTICES_SPELT_OUT = 300  # a repr must be quick, and would be cut short anyway


def molecules(rule: Rule, side: int) -> tuple[str, ...]:
    return tuple(side_texts(as_shown(rule), side))


def summary(rule: Rule) -> str:
    if len(rule.vertices) > _MOST_VERTICES_SPELT_OUT:
        return plural(len(rule.vertices), "atom")
    return " -> ".join(shorten(side, 50) for side in net_reaction(rule).split(" -> "))


def svg(rule: Rule) -> str:
    return "".join(render(Report(rule.name, [Section([rule])]), "svg", Style()))
