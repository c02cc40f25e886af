"""GML in both dialects: rules, molecules and GGL's groups."""

from rulecomp.readers.gml.constraints import CONSTRAINT_KEYS, add_implied_edges, read_constraints
from rulecomp.readers.gml.documents import groups_in, molecules_in, rules_in, with_groups
from rulecomp.readers.gml.stereo import WrittenMark, with_marks
from rulecomp.readers.gml.syntax import top_level_entries
from rulecomp.readers.reading import Groups

__all__ = [
    "CONSTRAINT_KEYS",
    "Groups",
    "WrittenMark",
    "add_implied_edges",
    "groups_in",
    "molecules_in",
    "read_constraints",
    "rules_in",
    "top_level_entries",
    "with_groups",
    "with_marks",
]
