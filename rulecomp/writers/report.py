"""What a command hands to a writer."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rulecomp.core.rule import Rule


class Section(NamedTuple):
    """Rules that belong together. A section with ``facts`` is a finding, such as an order."""

    rules: Iterable[Rule]
    title: str = ""
    notes: Sequence[str] = ()
    facts: Mapping[str, Any] | None = None
    unit: Rule | None = None  # a molecule to draw beside the rules


class Row(NamedTuple):
    """A stage of a pathway."""

    label: str
    rules: Sequence[Rule]
    composites: Sequence[Rule]


class Report(NamedTuple):
    title: str
    sections: Iterable[Section]
    rows: Sequence[Row] = ()
