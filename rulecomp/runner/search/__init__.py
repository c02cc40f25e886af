"""Breadth-first search: `explore` runs a `Search`, which a `SavedSearch` lets resume."""

from rulecomp.runner.search.exploring import explore
from rulecomp.runner.search.model import DepthDone, Found, Search
from rulecomp.runner.search.state import SavedSearch, begun_in_format_1

__all__ = ["DepthDone", "Found", "SavedSearch", "Search", "begun_in_format_1", "explore"]
