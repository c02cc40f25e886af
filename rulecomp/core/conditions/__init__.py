"""Logic of constraints: `restate` carries them through a step, and `simplify` tidies them."""

from rulecomp.core.conditions.label_logic import fits
from rulecomp.core.conditions.leaving import as_shown, leaving_pieces
from rulecomp.core.conditions.restating import Transition, restate
from rulecomp.core.conditions.simplifying import simplify
from rulecomp.core.conditions.staging import atom_queries, side_graph, whole_graph
from rulecomp.core.conditions.templates import (
    is_template,
    note_unsettled_rings,
    reversible,
    shown_at,
    with_label,
    with_smallest_groups,
    with_values,
)

__all__ = [
    "Transition",
    "as_shown",
    "atom_queries",
    "fits",
    "is_template",
    "leaving_pieces",
    "note_unsettled_rings",
    "restate",
    "reversible",
    "shown_at",
    "side_graph",
    "simplify",
    "whole_graph",
    "with_label",
    "with_smallest_groups",
    "with_values",
]
