"""pathway, order and extract."""

from pathlib import Path
from typing import Any, Literal, NamedTuple

from rulecomp.api.arguments import FilePath, at_least, options_of, reading_of
from rulecomp.api.converting import Hydrogens, rendered
from rulecomp.api.reports import Wishes, pathway_report, route_section
from rulecomp.api.sequences import PathwayLike, Reactions, pathway_or_routes, written_reactions
from rulecomp.chemistry.aromaticity import Aromaticity
from rulecomp.chemistry.smiles import net_reaction
from rulecomp.core.limits import DEFAULT_LIMITS, Limits
from rulecomp.core.rule import Rule
from rulecomp.errors import InputError
from rulecomp.readers.mapped import mapped_reaction
from rulecomp.readers.reading import Charges, Stereo
from rulecomp.runner import pathways, routes
from rulecomp.runner.extracting import Extracted, gathered, rule_of
from rulecomp.runner.following import Followed
from rulecomp.writers.formats import Format, Style
from rulecomp.writers.pathway import pathway_values
from rulecomp.writers.report import Report

AtomTable = list[tuple[str, str]]


class Folding(list[Rule]):
    """The rules that a pathway or route folds into: a list, which also knows how it came about.

    ``name`` is the pathway's or route's, and ``stages`` has the composites after each step.
    ``atoms`` has, for each concrete atom map, every followed educt atom with what becomes of it.
    """

    def __init__(self, report: Report, stages: list[list[Rule]], atoms: list[AtomTable]) -> None:
        super().__init__(rule for section in report.sections for rule in section.rules)
        self.name = report.title
        self.stages = stages
        self.atoms = atoms
        self._report = report

    def format(
        self,
        to: Format = "gml",
        *,
        dialect: Literal["mod", "ggl"] = "mod",
        hydrogens: Hydrogens | None = None,
        group_reactants: bool = False,
    ) -> str:
        """What the command writes. Unlike `format_rules`, it can draw the steps and overlays."""
        return rendered(self._report, to, Style(dialect, hydrogens, group_reactants))

    def _repr_svg_(self) -> str:
        return self.format("svg")


class Order(NamedTuple):
    """Steps in an order that works, an equation for each, and the rules that they fold into.

    ``pathway`` is for `fold_pathway`: a mapping like a pathway file or, of a route, its steps.
    """

    sequence: tuple[str, ...]
    reactions: tuple[str, ...]
    composites: list[Rule]
    pathway: dict[str, Any] | list[Rule]


def _wishes(follow: str | None, radius: int | None, overlay: bool) -> Wishes:
    at_least("radius", radius, 0)
    if overlay and radius is not None:
        raise InputError("an overlay shows the whole reaction, so it goes without a radius")
    return Wishes.of(False, follow, radius, overlay)


def _folded_route(route: routes.Route, wishes: Wishes, limits: Limits) -> Folding:
    stages = list(routes.fold_route(route, limits, wishes.followed))
    section = route_section(route.name, stages[-1], wishes, drawn=True)
    atoms = [routes.atom_fates(each.rule, wishes.followed or Followed()) for each in stages[-1]]
    composites = [[each.rule for each in stage] for stage in stages]
    return Folding(Report(route.name, [section]), composites, atoms)


def fold_pathway(
    path: "PathwayLike | Reactions",
    *,
    trace: bool = False,
    exact: bool = False,
    valence: bool = False,
    aromaticity: Aromaticity = "as-written",
    groups: FilePath | None = None,
    limits: Limits = DEFAULT_LIMITS,
    follow: str | None = None,
    radius: int | None = None,
    overlay: bool = False,
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    encoding: str | None = None,
    column: str | int | None = None,
) -> Folding:
    """The rules for the net effect of a pathway, route or mechanism.

    A pathway is a YAML file, or a mapping with the same keys, in which rules may also be objects
    and may stand in the steps themselves. A route is a file or list of mapped reactions.
    `NoResultError` names a step that leaves nothing.
    """
    wishes = _wishes(follow, radius, overlay)
    reading = reading_of(
        limits,
        groups,
        aromaticity=aromaticity,
        charges=charges,
        stereo=stereo,
        encoding=encoding,
        column=column,
    )
    given = pathway_or_routes(path, reading, exact)
    if isinstance(given, list):
        if len(given) > 1:
            raise InputError(f"{path}: there are {len(given)} routes in it; use fold_routes")
        return _folded_route(given[0], wishes, limits)
    options = wishes.witnessed(options_of(reading, valence, exact=exact))
    stages = list(pathways.fold(given, options, trace, wishes.followed))
    traced = stages[-1].composites if trace else []
    return Folding(
        pathway_report(given, stages, options, wishes),
        [stage.composites for stage in stages if stage.number],
        [pathways.destinations(rule, given.overall(), limits, wishes.followed) for rule in traced],
    )


def fold_routes(
    reactions: Reactions,
    *,
    follow: str | None = None,
    radius: int | None = None,
    overlay: bool = False,
    stereo: Stereo = "as-written",
    encoding: str | None = None,
    column: str | int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Folding]:
    """As `fold_pathway`, for each route of a table, an RD file or a file of route trees."""
    wishes = _wishes(follow, radius, overlay)
    reading = reading_of(limits, stereo=stereo, encoding=encoding, column=column)
    given = pathway_or_routes(reactions, reading, exact=False)
    if not isinstance(given, list):
        raise InputError(f"'{given.name}' is a pathway of rules, and no route; use fold_pathway")
    return [_folded_route(route, wishes, limits) for route in given]


def order(
    path: "PathwayLike | Reactions",
    *,
    all: bool = False,
    exact: bool = False,
    valence: bool = False,
    aromaticity: Aromaticity = "as-written",
    groups: FilePath | None = None,
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    encoding: str | None = None,
    column: str | int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Order]:
    """The orders in which a pathway's steps make its net reaction, or the order of each route.

    ``all`` adds those that only swap independent steps. `NoResultError` tells the best attempt.
    """
    reading = reading_of(
        limits,
        groups,
        aromaticity=aromaticity,
        charges=charges,
        stereo=stereo,
        encoding=encoding,
        column=column,
    )
    given = pathway_or_routes(path, reading, exact)
    if isinstance(given, list):
        return [_route_order(routes.in_order(route), limits) for route in given]
    found = pathways.orders(given, options_of(reading, valence, exact=exact), all)
    return [
        Order(
            each.sequence, tuple(map(str, each.reactions)), each.composites, _values(each.pathway)
        )
        for each in found
    ]


def _values(pathway: pathways.Pathway) -> dict[str, Any]:
    values = pathway_values(pathway, Path())
    if "" in pathway.rule_sources.values():  # what was given as an object has no text
        values["rules"] = {step.name: list(step.rules) for step in pathway.steps}
    return values


def _route_order(route: routes.Route, limits: Limits) -> Order:
    *_, overall = routes.fold_route(route, limits)
    steps = [step.rule for step in route.steps]
    return Order(
        tuple(step.name for step in steps),
        tuple(map(net_reaction, steps)),
        [each.rule.renamed(route.name) for each in overall],
        steps,
    )


def extract(
    reactions: Reactions,
    *,
    radius: int = 1,
    stereo: Stereo = "as-written",
    encoding: str | None = None,
    column: str | int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Extracted]:
    """Mapped reactions cut down to their centres and ``radius`` bonds: each distinct rule once."""
    at_least("radius", radius, 0)
    reading = reading_of(limits, stereo=stereo, encoding=encoding, column=column)
    steps = written_reactions(reactions, reading)
    cut = (rule_of(mapped_reaction(step, reading), radius) for step in steps)
    return gathered((each.key, each) for rule in cut for each in reading.rules(rule))
