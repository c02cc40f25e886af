"""Logic of constraints: `restate` carries them through a step, and `simplify` tidies them."""

from rulecomp.core.conditions.label_logic import fits
from rulecomp.core.conditions.restating import Transition, restate
from rulecomp.core.conditions.simplifying import simplify

__all__ = ["Transition", "fits", "restate", "simplify"]
