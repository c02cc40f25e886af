"""Patterns in a set of rules: `polymers` and autocatalytic `cycles`."""

from rulecomp.runner.patterns.autocatalysis import Cycle, cycles
from rulecomp.runner.patterns.polymers import Polymer, polymers

__all__ = ["Cycle", "Polymer", "cycles", "polymers"]
