"""`dependent_overlaps`: those in which SECOND needs something that FIRST made or changed.

These are the sequentially dependent pairs of graph transformation.
"""

from rulecomp.core.dependence.atoms import has_possible_educts
from rulecomp.core.dependence.growing import dependent_overlaps

__all__ = ["dependent_overlaps", "has_possible_educts"]
