"""What a command hands to a writer."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rulecomp.core.labels import Label
from rulecomp.core.rule import Rule


class RouteStep(NamedTuple):
    """A concrete step. ``origins`` gives each vertex's starting material, if it has one, as a
    number among the components of the overall reaction's left side."""

    rule: Rule
    origins: Sequence[int | None]


# The bonds of an overall reaction that end as they began, each with its label on the way, or
# None if it was broken. The lower vertex comes first.
Overlay = Mapping[tuple[int, int], "Label | None"]


class Section(NamedTuple):
    """Rules that belong together. A section with ``facts`` is a finding, such as an order."""

    rules: Iterable[Rule]
    title: str = ""
    notes: Sequence[str] = ()
    facts: Mapping[str, Any] | None = None
    unit: Rule | None = None  # a molecule to draw beside the rules
    overlays: Sequence[Overlay] = ()  # one for each rule, to draw as its overlay graph
    route: Sequence[RouteStep] = ()  # the steps of which the first rule is the overall reaction


class Row(NamedTuple):
    """A stage of a pathway."""

    label: str
    rules: Sequence[Rule]
    composites: Sequence[Rule]


class Report(NamedTuple):
    title: str
    sections: Iterable[Section]
    rows: Sequence[Row] = ()
