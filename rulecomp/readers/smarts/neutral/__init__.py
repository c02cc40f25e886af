"""``--charges neutral``: templates as lists of neutral labels with counts, which MØD can load.

Stored searches name their rules item by item, so what this gives must never change.
"""

from rulecomp.readers.smarts.neutral.templates import neutral_rules

__all__ = ["neutral_rules"]
