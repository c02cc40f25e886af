"""pathway and order on files of mapped reactions."""

from collections.abc import Iterator

from rulecomp.api.reports import Wishes, route_section
from rulecomp.chemistry.smiles import net_reaction
from rulecomp.cli.faults import Faults
from rulecomp.cli.options import Settings
from rulecomp.cli.output import Output, at_least_one, tell
from rulecomp.errors import InputError, RulecompError, plural, shorten
from rulecomp.readers.mapped import mapped_routes
from rulecomp.readers.text import Text
from rulecomp.runner.routes import Route, atom_fates, fold_route, in_order
from rulecomp.writers.report import Report, Section
from rulecomp.writers.tables import atom_table, table


def _sections(route: Route, settings: Settings, wishes: Wishes, output: Output) -> list[Section]:
    sections = []
    for number, folded in enumerate(fold_route(route, settings.limits, wishes.followed), 1):
        if wishes.steps and number < len(route.steps) and output.format != "html":
            name = f"{route.name}, to step {number}"
            sections.append(Section([each.rule.renamed(name) for each in folded], name))
    rules = [each.rule.renamed(route.name) for each in folded]
    maps, net = plural(len(rules), "atom map"), shorten(net_reaction(rules[0]), 400)
    tell(f"{route.name}: {plural(len(route.steps), 'step')}, {maps}: {net}")
    if wishes.followed is not None:
        for rule in rules:
            tell(atom_table([atom_fates(rule, wishes.followed)]))
    return [*sections, route_section(route.name, folded, wishes, output.format in ("html", "svg"))]


def fold_routes(text: Text, settings: Settings, wishes: Wishes, output: Output) -> None:
    with Faults() as faults:

        def sections() -> Iterator[Section]:
            for route in faults.skipped(mapped_routes(text, settings.reading)):
                try:
                    yield from _sections(route, settings, wishes, output)
                except RulecompError as fault:
                    faults.report(fault)

        output.report(Report(text.stem, at_least_one(sections(), lambda: "there is no route")))


def order_routes(text: Text, settings: Settings, output: Output) -> None:
    if output.format == "yaml":
        raise InputError("mapped reactions need no pathway file; see --to for other formats")
    with Faults() as faults:

        def sections() -> Iterator[Section]:
            for route in map(in_order, faults.skipped(mapped_routes(text, settings.reading))):
                try:
                    *_, folded = fold_route(route, settings.limits)
                except RulecompError as fault:
                    faults.report(fault)
                    continue
                names = [step.rule.name for step in route.steps]
                reactions = [net_reaction(step.rule) for step in route.steps]
                rows = list(zip(range(1, len(names) + 1), names, reactions, strict=True))
                yield Section(
                    [each.rule.renamed(route.name) for each in folded],
                    f"order of {route.name}: {', '.join(names)}",
                    table(rows).splitlines(),
                    {"sequence": names, "reactions": reactions},
                )

        output.findings(Report(text.stem, at_least_one(sections(), lambda: "there is no route")))
