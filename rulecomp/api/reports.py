"""The reports on pathways and routes, which the functions and the commands share."""

from collections.abc import Sequence
from typing import NamedTuple

from rulecomp.chemistry.extraction import extracted
from rulecomp.core.composition import Options
from rulecomp.core.rule import Rule
from rulecomp.errors import plural
from rulecomp.runner.following import Followed
from rulecomp.runner.pathways import Pathway, Stage
from rulecomp.runner.routes import Folded, origins
from rulecomp.runner.trails import Trail, Witness
from rulecomp.writers.report import Report, RouteStep, Row, Section


class Wishes(NamedTuple):
    steps: bool = False
    followed: Followed | None = None
    radius: int | None = None
    overlay: bool = False

    @staticmethod
    def of(steps: bool, follow: str | None, radius: int | None, overlay: bool) -> "Wishes":
        return Wishes(steps, None if follow is None else Followed.named(follow), radius, overlay)

    def witnessed(self, options: Options) -> Options:
        """Only these wishes need to know what a composite went through."""
        return (
            options._replace(witness=Witness())
            if self.overlay or self.radius is not None
            else options
        )

    def section(self, rules: list[Rule], trails: Sequence[Trail]) -> Section:
        """The overall reactions: cut down, or with their overlay graphs, or as they are."""
        if self.radius is not None:
            pairs = zip(rules, trails, strict=True)
            cut = (extracted(rule, self.radius, trail.changed_atoms()) for rule, trail in pairs)
            return Section(list(dict.fromkeys(cut)))
        if self.overlay:
            return Section(rules, overlays=list(map(Trail.overlay, trails, rules)))
        return Section(rules)


def pathway_report(given: Pathway, stages: list[Stage], options: Options, wishes: Wishes) -> Report:
    """``options`` are those of the fold, as `Wishes.witnessed` gave them."""
    final, witness = stages[-1].composites, options.witness
    trails = list(map(witness.trail, final)) if isinstance(witness, Witness) else []
    section = wishes.section(final, trails)
    title = plural(len(list(section.rules)), "result")
    sections = [Section(stage.composites) for stage in stages[:-1] if wishes.steps and stage.number]
    sections.append(section._replace(title=title, notes=[str(given.net)] if given.net else []))
    shown = [stage for stage in stages if stage.label != "net" or stage.number]
    rows = [Row(f"{s.number}. {s.label}" if s.number else s.label, *s[2:]) for s in shown]
    return Report(given.name, sections, rows)


def route_section(name: str, overall: list[Folded], wishes: Wishes, drawn: bool) -> Section:
    rules = [each.rule.renamed(name) for each in overall]
    section = wishes.section(rules, [each.trail for each in overall])._replace(title=name)
    if not drawn or wishes.radius is not None:
        return section
    return section._replace(route=[RouteStep(*step) for step in origins(overall[0])])
